import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { canStream } from '../../../main/instruments/zaber/imaging/run-imaging';
import { controller, fourSocketController } from '../../../main/simulator/zaber-ascii/models';
import { NO_AREA, preset, wells } from '../scan/models';
import { failsWith, loseReplies } from '../zaber-ascii/support';
import { expectEveryFrameOnce, expectNothingArmed, microscope } from './support';

const SMALL = {
  area: preset('area_coverslip', { areaMm: [7, 9], exposureUs: 20_000, originMm: [10, 10] }),
  continuous: preset('continuous_slide', { areaMm: [14, 20], originMm: [10, 10], direction: 'y' }),
};
const MODES = ['area', 'continuous'];
const withAndWithoutFocus = MODES.flatMap((mode) => [false, true].map((focusMap) => ({ mode, focusMap })));

describe('a hardware-timed scan', () => {
  it.each([
    ['area_coverslip', false],
    ['area_coverslip', true],
    ['continuous_slide', false],
    ['continuous_slide', true],
  ])('takes every frame of %s once, in place and in focus (focus map: %s)', async (name, focusMap) => {
    const rig = await microscope();
    const plan = await rig.plan(preset(name), { focusMap });
    const startMs = rig.clock.nowMs();
    await rig.run(plan);
    expect((rig.clock.nowMs() - startMs) / 1000 / plan.durationS).toBeLessThan(1.05);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
    expect([rig.progress.done, rig.notes]).toEqual([plan.frames, []]);
    // Still in area mode, and at the planned speed for every frame in continuous mode.
    const blurMm = name === 'area_coverslip' ? 0 : (plan.speedMmPerS * plan.protocol.exposureUs) / 1e6;
    for (const frame of rig.camera.frames) expect(frame.blurMm).toBeCloseTo(blurMm, 6);
  });

  it('sends no command for a frame once its passes are stored', async () => {
    const rig = await microscope();
    await rig.run(await rig.plan(preset('area_coverslip', { exposureUs: 10_000 })));
    const actions = rig.stage.heard.filter((command) => /^stream \d (line|call)/.test(command));
    expect(actions.length).toBeLessThan(rig.camera.frames.length / 2);
  });

  it.each(MODES)('scans from the very end of the travel in %s mode', async (mode) => {
    const rig = await microscope();
    const plan = await rig.plan({ ...SMALL[mode], originMm: [0, 0], exposureUs: 5000 });
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    const sideways = rig.camera.frames.filter(({ blurMm }) => blurMm > (20 * 5000) / 1e6 + 1e-6);
    expect(sideways).toEqual([]);
  });

  it.each(MODES)('images only the chosen wells in %s mode', async (mode) => {
    const rig = await microscope();
    const { plate, calibration } = wells();
    const plan = await rig.plan(
      preset(SMALL[mode].name, { ...NO_AREA, plate, calibration, wells: ['A1:A2', 'C5'] }),
    );
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
  });

  it.each(withAndWithoutFocus)('runs on a firmware 6 stepper stage: %o', async ({ mode, focusMap }) => {
    const rig = await microscope({ stage: controller(), focus: { firmware: '6.32' } });
    const plan = await rig.plan(SMALL[mode], { focusMap });
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
  });

  it.each([
    ...withAndWithoutFocus.map((row) => ({ ...row, small: 'stage' })),
    ...MODES.map((mode) => ({ mode, focusMap: true, small: 'focus' })),
  ])('falls back to a live stream on FULL, and waits out AGAIN: %o', async ({ mode, focusMap, small }) => {
    const rig = await microscope({ [small]: { bufferCapacity: 4, queueDepth: 6 } });
    const plan = await rig.plan(SMALL[mode], { focusMap });
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
    expect(rig.notes).toEqual([expect.stringMatching(/cannot store the scan/)]);
  });

  it('reuses its few buffers for a scan of many different blocks', async () => {
    const rig = await microscope();
    const plan = await rig.plan(
      { ...SMALL.area, areaMm: [50, 3], direction: 'y', exposureUs: 1000 },
      { focusMap: true },
    );
    await rig.run(plan);
    expect(plan.passes.length).toBeGreaterThan(16);
    expectEveryFrameOnce(rig, plan);
  });

  it.each(withAndWithoutFocus)('pauses with nothing armed, and resumes: %o', async ({ mode, focusMap }) => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL[mode], { focusMap });
    let pauses = 0;
    for (; rig.progress.done < plan.frames; pauses++) {
      const before = rig.camera.frames.length;
      await rig.run(plan, { pauseRequested: () => rig.camera.frames.length > before });
      expect(rig.progress.done).toBe(rig.camera.frames.length);
      expectNothingArmed(rig);
    }
    expect(pauses).toBeGreaterThan(1);
    expectEveryFrameOnce(rig, plan);
  });

  it.each(withAndWithoutFocus)(
    'leaves nothing armed, whenever it is aborted: %o',
    async ({ mode, focusMap }) => {
      const rig = await microscope();
      const plan = await rig.plan(SMALL[mode], { focusMap });
      for (let afterMs = 1; afterMs < 420; afterMs += 19) {
        const controller = new AbortController();
        rig.camera.frames.length = rig.progress.done = 0;
        rig.clock.after(afterMs, () => controller.abort());
        await failsWith(rig.run(plan, { signal: controller.signal }), 'aborted');
        expectNothingArmed(rig);
        await sleep(rig.clock, 200);
        expect([rig.x.isMoving, rig.y.isMoving, rig.focus.isMoving]).toEqual([false, false, false]);
        expect(rig.progress.done).toBe(rig.camera.frames.length);
      }
    },
  );

  const FAULTS = {
    'a stall': [(rig) => rig.y.stall(), 'move-failed', /stalled/],
    'a knob': [(rig) => rig.x.nudge(0.5), 'move-interrupted', /knob/],
    'a push': [(rig) => rig.x.push(0.5), 'move-failed', /left its planned path/],
    'a joystick': [
      (rig) => {
        rig.joystick.deflect(rig.x, 0.01);
        rig.clock.after(100, () => rig.joystick.deflect(rig.x, 0));
      },
      'move-interrupted',
      /joystick/,
    ],
    'a power cut': [(rig) => rig.stage.powerCycle(), 'not-homed', /power cut/],
    'a lost reply': [(rig) => loseReplies(rig.wire, /stream 1 call/), 'reply-timeout', /did not answer/],
  };
  it.each(MODES.flatMap((mode) => Object.keys(FAULTS).map((fault) => [fault, mode])))(
    'stops after %s in %s mode, and resumes without a lost or doubled frame',
    async (fault, mode) => {
      const rig = await microscope();
      const plan = await rig.plan(SMALL[mode], { focusMap: true });
      const [cause, code, message] = FAULTS[fault];
      rig.afterTrigger(3, 25, () => cause(rig));
      await failsWith(rig.run(plan), code, message);
      expectNothingArmed(rig);
      expect(rig.progress.done).toBe(rig.camera.frames.length);
      await sleep(rig.clock, 500);
      if (code === 'not-homed') await Promise.all([rig.roles.x.driver.home(), rig.roles.y.driver.home()]);
      await rig.run(plan);
      expectEveryFrameOnce(rig, plan);
    },
  );

  it('does not send a second stop after Stop all, which would skip the ramp', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL.continuous);
    const controller = new AbortController();
    rig.afterTrigger(2, 10, () => void Promise.all([rig.line.stopAll(), controller.abort()]));
    await failsWith(rig.run(plan, { signal: controller.signal }), 'aborted');
    expect(rig.stage.heard.filter((command) => command === 'stop')).toHaveLength(1);
    expectNothingArmed(rig);
  });

  it('reports FB when a stored path leaves the travel, and clears it for the next scan', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL.continuous);
    await rig.roles.y.driver.set('maxPosition', 20);
    await failsWith(rig.run(plan), 'move-failed', /leaves the travel/);
    expectNothingArmed(rig);
    await rig.roles.y.driver.set('maxPosition', 100);
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
  });

  it('says how many frames are in doubt when the cable is pulled', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL.area);
    rig.afterTrigger(5, 1, () => rig.wire.unplug());
    const { code, message } = await rig.run(plan).catch((error) => error);
    const [, doubtful, after] = /up to (\d+) frames after frame (\d+)/.exec(message).map(Number);
    await sleep(rig.clock, 5000);
    expect([code, after]).toEqual(['line-closed', rig.progress.done]);
    expect(rig.camera.frames.length).toBe(after + doubtful);
  });

  it('stops when the exposure signal never reaches the focus device', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL.area, { focusMap: true });
    rig.camera.exposureUs = 0;
    await failsWith(rig.run(plan), 'device-fault', /saw 0 exposures.*wire and polarity/);
    expect(rig.camera.frames.length).toBeLessThan(plan.frames / 2);
    expectNothingArmed(rig);
  });

  it("switches on the focus stage's output as the camera's pull-up, and puts it back however the scan ends", async () => {
    const rig = await microscope();
    rig.camera.needsPullUp = true;
    const plan = await rig.plan(SMALL.area, { focusMap: true });
    const pulledUp = (pullUpOutput) => ({ ...plan, trigger: { ...plan.trigger, pullUpOutput } });
    const again = (planned, options = {}) => {
      rig.camera.frames.length = 0;
      return rig.run(planned, { firstFrame: 0, ...options });
    };
    await failsWith(again(plan), 'device-fault', /saw 0 exposures.*pulls that signal up/);
    await failsWith(again(pulledUp(2)), 'unsupported', /no output 2/);
    await again(pulledUp(1));
    expectEveryFrameOnce(rig, plan);
    expect(rig.focusDevice.io.read('do', 1)).toBe(0);

    const controller = new AbortController();
    const aborted = again(pulledUp(1), { signal: controller.signal });
    rig.afterTrigger(2, 1, () => controller.abort());
    await failsWith(aborted, 'aborted');
    expect(rig.focusDevice.io.read('do', 1)).toBe(0);

    await rig.roles.focus.device.io.setDigitalOutput(1, true);
    await again(pulledUp(1));
    expect(rig.focusDevice.io.read('do', 1)).toBe(1);
  });

  it.each([
    ['unhomed', () => undefined],
    ['stalled', (rig, third) => rig.afterTrigger(2, 1, () => third.halt('FS'))],
    ['unplugged', (rig, third) => rig.afterTrigger(2, 1, () => third.replug())],
  ])('takes no notice of a third axis of the device that is %s, but still of its own', async (_, cause) => {
    const rig = await microscope({ stage: fourSocketController() });
    const plan = await rig.plan(SMALL.area, { focusMap: true });
    cause(rig, rig.stage.axes[2]);
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    rig.afterTrigger(plan.frames + 3, 25, () => rig.y.stall());
    await failsWith(rig.run(plan, { firstFrame: 0 }), 'move-failed', /stalled/);
  });

  it('refuses a wrong polarity, a missing output and an unhomed stage before any move', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL.area, { focusMap: true });
    const wired = (changes) => ({ ...plan, trigger: { ...plan.trigger, ...changes } });
    await failsWith(rig.run(wired({ exposureActive: 'low' })), 'device-fault', /while the camera is idle/);
    await failsWith(rig.run(wired({ cameraOutput: 3 })), 'unsupported', /no output 3/);
    rig.y.loseReference();
    await failsWith(rig.run(plan), 'not-homed', /axis 2/);
    expect([rig.x.physicalAt(), rig.y.physicalAt()]).toEqual([0, 0]);
  });

  it('takes over streams and triggers that another program left armed', async () => {
    const rig = await microscope();
    const leftovers = [
      'stream 1 setup live 1',
      'stream 2 setup store 100 2',
      'trigger 5 when 1 dist 100000',
      'trigger 5 action a io set do 1 t',
      'trigger 5 enable',
    ];
    for (const command of leftovers) await rig.roles.x.device.send(command);
    const plan = await rig.plan(SMALL.area);
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
  });

  it('knows which benches can stream', async () => {
    const rig = await microscope({ focus: { io: undefined } });
    expect([await canStream(rig.bench), await canStream(rig.bench, { refocusing: true })]).toEqual([
      true,
      false,
    ]);
    rig.roles.y = rig.roles.focus;
    expect(await canStream(rig.bench)).toBe(false);
  });
});
