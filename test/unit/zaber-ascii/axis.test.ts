import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { SimulatedJoystick } from '../../../main/simulator/zaber-ascii/joystick';
import { joystick, linearStage, xyStage } from '../../../main/simulator/zaber-ascii/models';
import { AxisGroup } from '../../../main/instruments/motion/group';
import { failsWith, homed, loseReplies, rig } from './support';

async function stage(spec = homed(xyStage())) {
  const parts = rig(spec, joystick({ address: 2 }));
  const device = await parts.line.device(1);
  await device.axis(1).status();
  return { ...parts, device, x: device.axis(1), simX: parts.sim.axes[0] };
}

describe('an ASCII axis', () => {
  it.each([
    ['a serial line', 1, 2.5],
    ['a link that is faster than its baud rate says', 20, 0],
  ])('never dates the end of a move too early, on %s', async (_name, speedUp, agoMs) => {
    const { line, wire, transport, sim, clock } = rig(homed(xyStage()));
    transport.rate = sim.baud = wire.baud * speedUp;
    const x = (await line.device(1)).axis(1);
    let restMs = NaN;
    sim.axes[0].rested.on(() => (restMs = clock.nowMs()));
    for (const mm of [10, 19, 19.5, 80]) {
      await x.moveAbsolute(mm);
      expect(x.restedByMs).toBeGreaterThanOrEqual(restMs);
      expect(clock.nowMs() - x.restedByMs).toBeCloseTo(agoMs, 1);
    }
  });

  it('works in microsteps when a stepper does not tell its resolution', async () => {
    const { line, sim } = rig(homed(linearStage()));
    const native = Number((await line.send({ address: 1, axis: 1, text: 'get pos' })).data);
    sim.axes[0].settings.delete('resolution');
    const x = (await line.device(1)).axis();
    expect([x.unit, await x.position()]).toEqual(['native', native]);
    expect(() => x.useStepSize({ unit: 'mm', perFullStep: 0.003048 })).toThrow(/resolution/);
  });

  it('sees a limit sensor behind the flag of a stage that was never homed', async () => {
    const { x } = await stage(linearStage());
    await x.setSetting('pos', 1_000_000);
    await x.moveAtSpeed(-10);
    await failsWith(x.waitUntilIdle(), 'move-failed', /limit sensor/);
    expect(await x.home()).toBe(0);
  });

  it('reports a position that is not the real one until it is homed', async () => {
    const { x, simX } = await stage(xyStage());
    expect(await x.status()).toMatchObject({ position: 0, homed: false, warnings: [{ flag: 'WR' }] });
    expect(simX.physicalAt()).toBe(47.3);
    expect(await x.home()).toBe(0);
    expect(await x.moveAbsolute(65)).toBe(65);
    expect(simX.physicalAt()).toBeCloseTo(65, 9);
    expect(await x.status()).toEqual({
      position: 65,
      moving: false,
      homed: true,
      parked: false,
      warnings: [],
    });
  });

  it('names the travel when a move is refused', async () => {
    const { x, simX } = await stage();
    await failsWith(x.moveAbsolute(131), 'out-of-range', /device 1, axis 1.*131 mm.*0 mm to 130 mm/);
    await failsWith(x.moveRelative(-48), 'out-of-range', /-0.7 mm/);
    expect(simX.physicalAt()).toBe(47.3);
  });

  it('learns of an arrival with one poll, as soon as the bytes allow', async () => {
    const { x, sim, simX, clock } = await stage();
    await x.moveAbsolute(10);
    sim.heard.length = 0;
    await x.moveAbsolute(19);
    expect(sim.heard).toEqual(['move abs 19000000', 'get pos']);
    expect(clock.nowMs() - simX.carriage.restsAtMs).toBeLessThan(3.2);
  });

  it('waits for the real arrival when the stage is slower than it remembers', async () => {
    const { x, simX } = await stage();
    await x.moveAbsolute(10);
    simX.settings.get('maxspeed').value /= 50;
    expect(await x.moveAbsolute(19)).toBe(19);
    expect(simX.isMoving).toBe(false);
  });

  it('ends a wait early on an alert', async () => {
    const worstLagMs = async (alerts: number) => {
      const { x, device, simX, clock } = await stage();
      await device.send(`set comm.alert ${alerts}`);
      let worstMs = 0;
      for (const stallMs of [100, 120, 140]) {
        await x.position();
        clock.after(stallMs, () => simX.stall());
        await failsWith(x.moveAbsolute(120, { speedPerS: 10 }), 'move-failed');
        worstMs = Math.max(worstMs, clock.nowMs() - simX.carriage.restsAtMs);
      }
      return worstMs;
    };
    expect(await worstLagMs(0)).toBeGreaterThan(30);
    expect(await worstLagMs(1)).toBeLessThan(7);
  });

  it('reports a stall once, and does not blame the next move for it', async () => {
    const { x, simX } = await stage();
    simX.stall();
    await failsWith(x.moveAbsolute(100), 'move-failed', /stalled.*obstacle/);
    expect((await x.status()).warnings).toMatchObject([{ flag: 'FS' }]);
    expect(await x.moveAbsolute(100)).toBe(100);
  });

  it('does not take rest for arrival after a knob or a joystick', async () => {
    const { x, simX, clock, chain } = await stage();
    clock.after(30, () => simX.nudge(1));
    await failsWith(x.moveAbsolute(120), 'move-interrupted', /knob/);
    await x.waitUntilIdle();
    const stick = new SimulatedJoystick(chain.devices[1]);
    clock.after(30, () => stick.deflect(simX, 0.01));
    clock.after(200, () => stick.deflect(simX, 0));
    await failsWith(x.moveAbsolute(5), 'move-interrupted', /instead of 5 mm/);
  });

  it('does not call an interrupted homing done', async () => {
    const { x, simX, clock } = await stage();
    clock.after(100, () => simX.stop());
    await failsWith(x.home(), 'move-interrupted');
  });

  it.each([
    ['a linear motor', xyStage(), 60],
    ['a stepper', linearStage(), 30],
  ])('stops at once and says so when %s has lost its reference', async (_, spec, target) => {
    const { x, sim, simX, clock } = await stage(homed(spec));
    const before = simX.physicalAt();
    sim.powerCycle();
    await sleep(clock, 400);
    await x.position();
    await failsWith(x.moveAbsolute(target), 'not-homed', /power cut/);
    await x.waitUntilIdle();
    expect(Math.abs(simX.physicalAt() - before)).toBeLessThan(0.5);
  });

  it('notices a power cycle in the middle of a move', async () => {
    const { x, sim, clock } = await stage();
    clock.after(30, () => sim.powerCycle());
    await failsWith(x.moveAbsolute(0), 'not-homed');
  });

  it('sees a lost reference behind a higher flag', async () => {
    const { x, simX } = await stage(xyStage());
    simX.flags.add('WV');
    expect(await x.status()).toMatchObject({ homed: false, warnings: [{ flag: 'WV' }, { flag: 'WR' }] });
  });

  it('repeats an absolute move whose reply is lost, but never a relative one', async () => {
    const { x, sim, simX, wire } = await stage();
    loseReplies(wire, /move/);
    expect(await x.moveAbsolute(10)).toBe(10);
    loseReplies(wire, /move/);
    sim.heard.length = 0;
    await failsWith(x.moveRelative(5), 'reply-timeout', /may or may not have obeyed/);
    expect(sim.heard.filter((command) => command.startsWith('move'))).toHaveLength(1);
    expect(simX.physicalAt()).toBeCloseTo(15, 9);
  });

  it('keeps moves in the order of the calls', async () => {
    const { x, simX } = await stage();
    await Promise.all([x.moveRelative(20, { wait: false }), x.moveAbsolute(3, { wait: false })]);
    expect(await x.waitUntilIdle()).toBe(3);
    expect(simX.physicalAt()).toBeCloseTo(3, 9);
  });

  it('follows a change of resolution made with a raw command', async () => {
    const { x, line, simX } = await stage(homed(linearStage()));
    await line.sendText('/1 set resolution 128');
    await x.home();
    await x.moveAbsolute(10);
    expect(simX.physicalAt()).toBeCloseTo(10, 4);
  });

  it.each([
    ['set', ({ x }) => x.set('resolution', 32)],
    ['a raw command', ({ line }) => line.sendText('/1 set resolution 32')],
  ])(
    'does not move by the old scale when the resolution was changed by %s and could not be read',
    async (_name, change) => {
      const parts = await stage(homed(linearStage()));
      const { x, line, wire } = parts;
      wire.replyFault = () => [];
      await expect(change(parts)).rejects.toMatchObject({ code: 'reply-timeout' });
      wire.replyFault = undefined;
      const reachedMm = x
        .home()
        .then(() => x.moveAbsolute(10))
        .then(() => parts.simX.physicalAt());
      await expect(reachedMm).rejects.toThrow(/Find the devices again/);
      expect((await line.device(1)).axis().resolution).toBe(32);
    },
  );

  it('gives up on a device that is busy for ever', async () => {
    const { x, device } = await stage();
    await device.send('stream 1 setup live 1');
    await device.send('stream 1 wait io di 1 == 1');
    await failsWith(x.waitUntilIdle(), 'move-failed', /has not moved/);
  });

  it('starts the longer of two moves first', async () => {
    const { device, sim } = await stage();
    const xy = new AxisGroup(device.axes);
    await xy.moveAbsolute([10, 10]);
    await xy.moveAbsolute([20, 20]);
    sim.heard.length = 0;
    await xy.moveAbsolute([20.04, 29]);
    expect(sim.heard.slice(0, 2)).toEqual(['move abs 29000000', 'move abs 20040000']);
  });

  it('moves two axes at the same time', async () => {
    const { device, clock } = await stage();
    const startMs = clock.nowMs();
    expect(await new AxisGroup(device.axes).moveAbsolute([120, 95])).toEqual([120, 95]);
    expect(clock.nowMs() - startMs).toBeLessThan(200);
  });
});
