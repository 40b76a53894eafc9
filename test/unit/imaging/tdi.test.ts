import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { controller } from '../../../main/simulator/zaber-ascii/models';
import { NO_AREA, preset, wells } from '../scan/models';
import { failsWith } from '../zaber-ascii/support';
import { expectNothingArmed, expectRightPulses, microscope } from './support';

const SMALL = preset('tdi_96_wellplate', {
  originMm: [20, 10],
  areaMm: [10, 30],
  speedMmPerS: 200,
  direction: 'x',
});

describe('a TDI scan', () => {
  it.each([false, true])(
    'sends the right pulses and direction in each pass (focus map: %s)',
    async (focusMap) => {
      const rig = await microscope();
      const plan = await rig.plan(preset('tdi_96_wellplate'), { focusMap });
      const startMs = rig.clock.nowMs();
      await rig.run(plan);
      expect((rig.clock.nowMs() - startMs) / 1000 / plan.durationS).toBeLessThan(1.05);
      expectRightPulses(rig.camera.frames, plan);
      expectNothingArmed(rig);
      expect([rig.progress.done, rig.notes]).toEqual([plan.passes.length, []]);
    },
  );

  it('sweeps each chosen well', async () => {
    const rig = await microscope();
    const { plate, calibration } = wells();
    const plan = await rig.plan(
      preset(SMALL.name, { ...NO_AREA, plate, calibration, wells: ['A1:A3', 'C5'], speedMmPerS: 200 }),
    );
    await rig.run(plan);
    expectRightPulses(rig.camera.frames, plan);
  });

  it.each([
    ['a device whose triggers cannot enable each other', {}, /action a trigger/],
    ['firmware 6', { stage: controller() }, undefined],
  ])('starts each pass from rest on %s, and says so', async (_, overrides, lacks) => {
    const rig = await microscope(overrides);
    rig.stage.lacks = lacks;
    const plan = await rig.plan(SMALL);
    await rig.run(plan);
    expectRightPulses(rig.camera.frames, plan);
    expectNothingArmed(rig);
    expect(rig.notes).toEqual([expect.stringMatching(/starts from rest/)]);
  });

  it('pauses between passes', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL, { focusMap: true });
    await rig.run(plan, { pauseRequested: () => rig.camera.frames.length > 0 });
    expect(rig.progress.done).toBe(1);
    expectNothingArmed(rig);
    await rig.run(plan);
    expectRightPulses(rig.camera.frames, plan);
  });

  it('leaves nothing armed, whenever it is aborted', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL);
    for (let afterMs = 1; afterMs < 300; afterMs += 13) {
      const controller = new AbortController();
      rig.progress.done = 0;
      rig.clock.after(afterMs, () => controller.abort());
      await failsWith(rig.run(plan, { signal: controller.signal }), 'aborted');
      expectNothingArmed(rig);
      await sleep(rig.clock, 200);
      expect([rig.x.isMoving, rig.y.isMoving]).toEqual([false, false]);
    }
  });

  it('repeats the pass in which the stage stalled', async () => {
    const rig = await microscope();
    const plan = await rig.plan(SMALL);
    const perPass = Math.round(10_000 / plan.tdi.pulsePitchUm);
    rig.afterTrigger(perPass + 20, 0, () => rig.x.stall());
    await failsWith(rig.run(plan), 'move-failed', /stalled/);
    expectNothingArmed(rig);
    expect(rig.progress.done).toBe(1);
    rig.camera.frames.length = perPass;
    await rig.run(plan);
    expectRightPulses(rig.camera.frames, plan);
  });

  it('fails when the gate is accepted but never starts the pulses', async () => {
    const rig = await microscope();
    rig.stage.lacks = /^trigger 6 enable/;
    await failsWith(rig.run(await rig.plan(SMALL)), 'device-fault', /too few pulses in pass 1/);
    expect(rig.progress.done).toBe(0);
    expectNothingArmed(rig);
  });

  it('fails rather than pass a strip for whole when the stage cannot pulse that fast', async () => {
    const rig = await microscope();
    const trigger = { maxPulseRateHz: 100_000 };
    const plan = await rig.plan(preset(SMALL.name, { ...SMALL, trigger }));
    await failsWith(rig.run(plan), 'device-fault', /too few pulses in pass 1/);
    expectNothingArmed(rig);
  });
});
