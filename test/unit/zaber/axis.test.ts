import { describe, expect, it } from 'vitest';
import { PROPERTY_NAMES } from '../../../shared/motion/properties';
import { KINDS, openStage } from './stages';

const near = (value: number) => expect.closeTo(value, 2);
const failsWith = (promise, code) => expect(promise).rejects.toMatchObject({ code });

describe.each(Object.keys(KINDS))('%s: an axis', (kind) => {
  const open = (options?) => openStage(kind, options);

  it('starts unhomed, is not moved by being found, and homes to 0', async () => {
    const { axis, sim, line } = await open({ home: false });
    const before = sim.physicalAt();
    await line.detect();
    expect(await axis.status()).toMatchObject({ homed: false, moving: false, warnings: [{ flag: 'WR' }] });
    expect(sim.physicalAt()).toBe(before);
    expect(await axis.home()).toBe(0);
    expect(await axis.status()).toEqual({
      position: 0,
      homed: true,
      moving: false,
      parked: false,
      warnings: [],
    });
  });

  it('really is where it says after absolute, relative and null moves', async () => {
    const { axis, sim } = await open();
    expect([await axis.moveAbsolute(12.5), sim.physicalAt()]).toEqual([near(12.5), near(12.5)]);
    expect([await axis.moveRelative(-2.25), sim.physicalAt()]).toEqual([near(10.25), near(10.25)]);
    expect([await axis.moveRelative(0), await axis.position(), sim.isMoving]).toEqual([
      near(10.25),
      near(10.25),
      false,
    ]);
  });

  it('takes as long as its speed and acceleration say', async () => {
    const { axis, clock } = await open();
    expect(await axis.set('speed', 10)).toBeCloseTo(10, 1);
    await axis.set('acceleration', 20);
    const { speedPerS, accelerationPerS2 } = await axis.motion();
    expect(accelerationPerS2).toBeCloseTo(20, -1);
    const startMs = clock.nowMs();
    await axis.moveAbsolute(50);
    const overheadMs = clock.nowMs() - startMs - 1000 * (50 / speedPerS + speedPerS / accelerationPerS2);
    expect(overheadMs).toBeGreaterThan(0);
    expect(overheadMs).toBeLessThan(100);
  });

  it('can return at once, and be waited for', async () => {
    const { axis, failures } = await open();
    expect(await axis.moveAbsolute(40, { wait: false })).toBeUndefined();
    expect(await axis.status()).toMatchObject({ moving: true });
    expect([await axis.waitUntilIdle(), await axis.waitUntilIdle(), failures]).toEqual([
      near(40),
      near(40),
      [],
    ]);
  });

  it('waits for a move that has not even been sent yet', async () => {
    const { axis } = await open();
    const [, rest] = await Promise.all([axis.moveAbsolute(4, { wait: false }), axis.waitUntilIdle()]);
    expect(rest).toEqual(near(4));
  });

  it('runs at a constant speed until stopped, or to the end of travel', async () => {
    const { axis, sim, pause } = await open();
    await axis.moveAtSpeed(5);
    await pause(500);
    const from = sim.physicalAt();
    await pause(2000);
    expect(sim.physicalAt() - from).toBeCloseTo(10, 1);
    await axis.stop();
    expect([await axis.waitUntilIdle(), sim.isMoving]).toEqual([near(sim.physicalAt()), false]);
    await axis.moveAtSpeed(-10);
    expect(await axis.waitUntilIdle()).toBe(0);
  });

  it('stores positions in slots 1 to 16 and moves to them', async () => {
    const { axis } = await open();
    await axis.moveAbsolute(7);
    expect(await axis.storePosition(16)).toEqual(near(7));
    expect([await axis.moveToStored(1), await axis.moveToStored(16)]).toEqual([0, near(7)]);
    expect(await axis.get('storedPositions')).toEqual([...Array(15).fill(0), near(7)]);
    for (const slot of [0, 17, 1.5]) await failsWith(axis.moveToStored(slot), 'out-of-range');
  });

  it('refuses what is beyond its travel or no number, and stays put', async () => {
    const { axis, sim } = await open();
    // With auto-reply off the device gives no reason.
    const code = kind.includes('auto-reply off') ? 'move-failed' : 'out-of-range';
    await failsWith(axis.moveAbsolute((await axis.motion()).travel[1] + 1), code);
    await failsWith(axis.moveRelative(-1, { wait: false }), code);
    await expect(axis.moveAbsolute(1e15)).rejects.toThrow();
    for (const bad of [NaN, Infinity, '5', undefined])
      await failsWith(axis.moveAbsolute(bad), 'invalid-input');
    expect(sim.physicalAt()).toEqual(near(0));
  });

  it('tells the waiter when its move is stopped or replaced, and reports no failure besides', async () => {
    const { axis, pause, failures, sim } = await open();
    await Promise.all([
      failsWith(axis.moveAbsolute(90), 'move-interrupted'),
      pause(300).then(() => axis.stop()),
    ]);
    const replace = pause(300).then(() => axis.moveAbsolute(3));
    await failsWith(axis.moveAbsolute(90), 'move-interrupted');
    expect(await replace).toEqual(near(3));
    for (const target of [60, 70, 20]) await axis.moveAbsolute(target, { wait: false });
    expect([await axis.waitUntilIdle(), sim.physicalAt(), failures]).toEqual([near(20), near(20), []]);
  });

  it('stops when the signal aborts, and never starts on one that has', async () => {
    const { axis, sim, pause } = await open();
    const controller = new AbortController();
    void pause(300).then(() => controller.abort());
    await failsWith(axis.moveAbsolute(95, { signal: controller.signal }), 'aborted');
    const rest = await axis.waitUntilIdle();
    expect(rest).toBeLessThan(50);
    await failsWith(axis.moveAbsolute(95, { signal: controller.signal }), 'aborted');
    await pause(500);
    expect(sim.physicalAt()).toEqual(near(rest));
  });

  it.each(['axis', 'line'])('drops its queued moves on a stop of the %s', async (which) => {
    const { axis, line, sim, pause } = await open();
    const moves = Promise.allSettled(Array.from({ length: 50 }, (_, at) => axis.moveAbsolute(40 + at)));
    await pause(25);
    await (which === 'axis' ? axis.stop() : line.stopAll());
    expect((await moves).map(({ reason }) => reason?.code)).toEqual(Array(50).fill('move-interrupted'));
    await pause(3000);
    expect(sim.physicalAt()).toBeLessThan(5);
  });

  it.each([
    ['a stall', (sim) => sim.stall(), 'move-failed'],
    ['its knob', (sim) => sim.nudge(-1), 'move-interrupted'],
  ])('is never silent about %s, even if nobody waits', async (_, disturb, code) => {
    const { axis, sim, pause, failures } = await open();
    await axis.moveAbsolute(90, { wait: false });
    await pause(500);
    disturb(sim);
    await pause(8000);
    expect(failures).toMatchObject([{ code, message: expect.stringContaining(axis.label) }]);
    await failsWith(axis.waitUntilIdle(), code);
    expect(await axis.moveAbsolute(5)).toEqual(near(5));
  });

  it('does not pass a power cut off as an arrival', async () => {
    const { axis, simDevice, pause } = await open();
    await Promise.all([
      failsWith(axis.moveAbsolute(90), 'not-homed'),
      pause(500).then(() => simDevice.powerCycle()),
    ]);
    await axis.home();
    simDevice.powerCycle();
    await pause(1000);
    await failsWith(axis.moveAbsolute(60), 'not-homed');
  });

  it('reports a power cut before a relative move, and can then still be moved by a distance', async () => {
    const { axis, sim, simDevice, pause } = await open();
    await axis.moveAbsolute(20);
    simDevice.powerCycle();
    await pause(1000);
    await failsWith(axis.moveRelative(-5), 'not-homed');
    await axis.waitUntilIdle();
    expect(sim.physicalAt()).toBeCloseTo(20, 1);
    await axis.moveRelative(-5);
    expect(sim.physicalAt()).toBeCloseTo(15, 1);
  });

  it('fails its wait when the device falls silent or the cable is pulled', async () => {
    const { axis, simDevice, wire, pause } = await open();
    await Promise.all([
      failsWith(axis.moveAbsolute(90), 'reply-timeout'),
      pause(200).then(() => (simDevice.silent = true)),
    ]);
    simDevice.silent = false;
    await Promise.all([failsWith(axis.moveAbsolute(0), 'line-closed'), pause(300).then(() => wire.unplug())]);
    await failsWith(axis.position(), 'line-closed');
  });

  it('cannot be flooded by hundreds of calls at once', async () => {
    const { axis, wire } = await open();
    await axis.moveAbsolute(2);
    let [backToBack, lastEndMs] = [0, -Infinity];
    wire.heard.on(({ startMs, endMs }) => {
      // A command that follows another without a gap was sent without waiting for a reply.
      backToBack += Number(startMs <= lastEndMs);
      lastEndMs = endMs;
    });
    const positions = await Promise.all(Array.from({ length: 500 }, () => axis.position()));
    expect([new Set(positions).size, positions[0], backToBack]).toEqual([1, near(2), 0]);
  });

  it('lists all 28 properties, and says which it lacks', async () => {
    const { axis, device } = await open();
    const readings = await axis.properties();
    expect([readings.length, readings.map(({ name }) => name)]).toEqual([28, PROPERTY_NAMES]);
    const named = Object.fromEntries(readings.map((reading) => [reading.name, reading]));
    expect(named).toMatchObject({
      id: { value: device.identity.productId, writable: false },
      firmware: { value: device.identity.firmware, writable: false },
      homed: { value: true },
      resolution: { value: 64, writable: true },
      speed: { unit: axis.unit === 'mm' ? 'mm/s' : '°/s' },
      voltage: { unit: 'V', writable: false },
    });
    for (const { name, reason } of readings.filter(({ available }) => !available)) {
      expect(reason).toContain(axis.label);
      await failsWith(axis.get(name), 'unsupported');
    }
  });

  it('sets properties, and refuses what makes no sense', async () => {
    const { axis } = await open();
    expect([await axis.set('knob', false), await axis.set('position', 30)]).toEqual([false, near(30)]);
    expect([await axis.set('maxPosition', 80), (await axis.motion()).travel]).toEqual([
      near(80),
      [0, near(80)],
    ]);
    await failsWith(axis.set('id', 5), 'unsupported');
    await failsWith(axis.get('__proto__'), 'unknown-name');
    for (const [name, value] of [
      ['speed', 0],
      ['speed', -1],
      ['speed', NaN],
      ['knob', 1],
      ['resolution', 1.5],
    ]) {
      await failsWith(axis.set(name, value), 'invalid-input');
    }
  });

  it('keeps its units true through a change of resolution and a restore', async () => {
    const { axis, device, sim } = await open();
    const { microstep } = axis;
    await axis.set('resolution', 16);
    await axis.home();
    expect([axis.microstep, await axis.moveAbsolute(9), sim.physicalAt()]).toEqual([
      4 * microstep,
      near(9),
      near(9),
    ]);
    await device.restoreDefaults();
    await axis.home();
    expect([axis.microstep, await axis.moveAbsolute(6), sim.physicalAt()]).toEqual([
      microstep,
      near(6),
      near(6),
    ]);
  });

  it('needs homing after a reset, and keeps its settings', async () => {
    const { axis, device } = await open();
    const speed = await axis.set('speed', 7);
    await device.reset();
    expect([(await axis.status()).homed, await axis.get('speed')]).toEqual([false, speed]);
  });

  it('with an unknown id counts microsteps until it is given a step size', async () => {
    const { axis, sim } = await open({ deviceId: 99999 });
    expect([axis.unit, axis.product, await axis.moveAbsolute(6400)]).toEqual(['native', undefined, 6400]);
    const size = { unit: 'mm', perFullStep: sim.physicalAt() / 100 };
    axis.useStepSize(size);
    expect([axis.unit, await axis.moveAbsolute(4), sim.physicalAt()]).toEqual(['mm', near(4), near(4)]);
    const listed = await open({ deviceId: 99999, products: [{ id: 99999, model: 'Own stage', size }] });
    expect([listed.axis.label, listed.axis.microstep]).toEqual(['Own stage (device 1)', axis.microstep]);
  });

  it('takes a speed for one move, or says that it cannot', async () => {
    const { axis, clock } = await open();
    const startMs = clock.nowMs();
    const move = axis.moveAbsolute(10, { speedPerS: 2 });
    if (!axis.takesSpeedPerMove) return failsWith(move, 'unsupported');
    await move;
    expect(clock.nowMs() - startMs).toBeCloseTo(5000, -3);
  });
});
