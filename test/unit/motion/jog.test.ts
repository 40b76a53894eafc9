import { describe, expect, test } from 'vitest';
import { Jogger } from '../../../main/bench/axes/jogger';
import { HEARTBEAT_MS, stickTilts } from '../../../shared/bench/axis-jog';
import { EACH_FIRMWARE, motionRig } from './rig';

const SPEED = 5;

async function jogRig(at: object) {
  const rig = await motionRig({ at });
  const jogger = new Jogger(rig.axes, rig.clock);
  const beat = (speeds: object, gesture = 'first') =>
    jogger.beat({
      gesture,
      speeds: Object.entries(speeds).map(([axis, speedPerS]) => ({ axis, speedPerS })),
    });
  /** Beats as a window does, and resolves with the last answer just after the last beat. */
  const hold = async (speeds: object, forMs: number, gesture = 'first', each = () => undefined) => {
    for (let heldMs = 0; heldMs < forMs; heldMs += HEARTBEAT_MS) {
      beat(speeds, gesture);
      await rig.wait(HEARTBEAT_MS);
      each();
    }
    return beat(speeds, gesture);
  };
  /** How far an axis goes from now on, in seconds of travel at the jog's speed. */
  const coast = async (name: string) => {
    const from = rig.stage(name).physicalAt();
    await rig.wait(3000);
    expect(rig.stage(name).isMoving).toBe(false);
    return Math.abs(rig.stage(name).physicalAt() - from) / SPEED;
  };
  return { ...rig, jogger, beat, hold, coast };
}

describe.each(EACH_FIRMWARE)('holding %s', (name) => {
  test.each([SPEED, -SPEED, 0.02])('moves at %d mm/s and stops on release', async (speed) => {
    const { hold, beat, coast, stage, bench, events, axes } = await jogRig({ [name]: 30 });
    axes.startPolling();
    expect(await hold({ [name]: speed }, 4000)).toBe(true);
    expect((stage(name).physicalAt() - 30) / (4 * speed)).toBeCloseTo(1, 1);
    expect(beat({})).toBe(false);
    expect(await coast(name)).toBeLessThan(0.1);
    expect(bench.activities.list()).toEqual([]);
    expect(events).toEqual([]);
  });

  test('stops 250 ms after the last heartbeat, and a late one does not restart it', async () => {
    const { hold, wait, stage, coast, device } = await jogRig({ [name]: 30 });
    await hold({ [name]: SPEED }, 500);
    const stops = () => device(name).heard.filter((heard) => heard === 'stop' || heard.command === 23).length;
    await wait(245);
    expect(stops()).toBe(0);
    await wait(25);
    expect(stops()).toBe(1);
    expect(await coast(name)).toBeLessThan(0.1);
    const restsAt = stage(name).physicalAt();
    expect(await hold({ [name]: SPEED }, 500)).toBe(false);
    expect(stage(name).physicalAt()).toBe(restsAt);
    await hold({ [name]: SPEED }, 500, 'second');
    expect(stage(name).physicalAt()).toBeGreaterThan(restsAt + 1);
  });

  test.each([0, 50])(
    'costs at most half a second of travel when the cable is pulled (+%d ms)',
    async (extraMs) => {
      const { hold, coast, wireOf, beat } = await jogRig({ [name]: 30 });
      await hold({ [name]: SPEED }, 1000 + extraMs);
      wireOf(name).unplug({ silently: true });
      expect(await coast(name)).toBeLessThan(0.5);
      expect(beat({ [name]: SPEED })).toBe(false);
    },
  );

  test.each([1, -1])('never crosses a soft limit (direction %d)', async (direction) => {
    const { hold, stage, configure } = await jogRig({ [name]: 30 });
    await configure(name, { limitsMm: [26.0003, 33.9997] });
    let furthest = 0;
    const watch = () => void (furthest = Math.max(furthest, Math.abs(stage(name).physicalAt() - 30)));
    expect(await hold({ [name]: direction * 1000 }, 1500, 'first', watch)).toBe(true);
    expect(furthest).toBeLessThanOrEqual(3.9997 + 1e-9);
    expect(furthest).toBeGreaterThan(3.999);
  });

  test('stays stopped after Stop all, although the control is still held', async () => {
    const { hold, bench, stage } = await jogRig({ [name]: 30 });
    await hold({ [name]: SPEED }, 500);
    const stoppedAt = stage(name).physicalAt();
    const stopping = bench.stopAll();
    expect(await hold({ [name]: SPEED }, 2000)).toBe(false);
    expect(await stopping).toEqual([]);
    expect(stage(name).physicalAt() - stoppedAt).toBeLessThan(0.1 * SPEED);
  });

  test('ends when the stage loses power', async () => {
    const { hold, device, stage, wait } = await jogRig({ [name]: 30 });
    await hold({ [name]: SPEED }, 500);
    device(name).powerCycle();
    const cutAt = stage(name).physicalAt();
    await expect(hold({ [name]: SPEED }, 10_000)).rejects.toThrow(/home|answer/i);
    await wait(2000);
    expect(stage(name).physicalAt()).toBeCloseTo(cutAt, 0);
  });

  test('ends when the stage stalls', async () => {
    const { hold, stage, wait } = await jogRig({ [name]: 30 });
    await hold({ [name]: SPEED }, 500);
    while (!stage(name).isMoving) await wait(2);
    stage(name).stall();
    await expect(hold({ [name]: SPEED }, 500)).rejects.toThrow(/stall/i);
  });
});

test('two axes jog together, each can be let go or reversed, and the speed follows the stick', async () => {
  const { hold, stage } = await jogRig({ x: 30, y: 30 });
  await hold({ x: 10, y: -10 }, 1000);
  await hold({ x: 2 }, 1000);
  expect([stage('x').physicalAt(), stage('y').physicalAt()]).toEqual([
    expect.closeTo(42, -0.3),
    expect.closeTo(20, 0),
  ]);
  const turnedAt = stage('x').physicalAt();
  await hold({ x: -4 }, 1000);
  expect(stage('x').physicalAt()).toBeCloseTo(turnedAt - 4, 0);
});

test('from outside the soft limits, only the way back is open', async () => {
  const { hold, stage, configure, jogger, beat } = await jogRig({ x: 10 });
  await configure('x', { limitsMm: [20, 50] });
  await hold({ x: -SPEED }, 500);
  beat({});
  await expect(jogger.step('x', -1)).rejects.toThrow('"x" has reached its soft limit, 20 mm');
  expect(stage('x').physicalAt()).toBeCloseTo(10, 6);
  await jogger.step('x', 1);
  expect(stage('x').physicalAt()).toBeCloseTo(11, 6);
  await hold({ x: SPEED }, 1000, 'second');
  expect(stage('x').physicalAt()).toBeCloseTo(16, 0);
});

test('an axis that is unhomed or in use is not jogged, and the reason is given once', async () => {
  const { hold, beat, bench, device } = await jogRig({ x: 10 });
  await expect(hold({ focus: 1 }, 200)).rejects.toMatchObject({ code: 'not-homed' });
  expect(beat({ focus: 1 })).toBe(false);
  expect(device('focus').heard.filter((text) => /move|stop/.test(text))).toEqual([]);
  const scan = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x'] });
  expect(() => beat({ x: 1 }, 'second')).toThrow('in use by the scan');
  scan.end();
});

test('a lost cable ends the jog of every axis in the gesture', async () => {
  const { hold, wires, coast } = await jogRig({ x: 10, 'binary 5': 10 });
  await hold({ x: SPEED, 'binary 5': SPEED }, 500);
  wires.binary.unplug();
  await expect(hold({ x: SPEED, 'binary 5': SPEED }, 200)).rejects.toMatchObject({ code: 'line-closed' });
  expect(await coast('x')).toBeLessThan(0.05);
});

test('closing the bench stops a jog first', async () => {
  const { hold, bench, coast } = await jogRig({ x: 10 });
  await hold({ x: SPEED }, 500);
  await bench.close();
  expect(await coast('x')).toBeLessThan(0.05);
});

test('quick steps add up, and end at the soft limit', async () => {
  const { jogger, stage, configure } = await jogRig({ x: 10 });
  await configure('x', { limitsMm: [0, 15.5] });
  await Promise.all([1, 1, 1, -0.1].map((distance) => jogger.step('x', distance)));
  expect(stage('x').physicalAt()).toBeCloseTo(12.9, 6);
  await jogger.step('x', 10);
  expect(stage('x').physicalAt()).toBeCloseTo(15.5, 6);
});

test('Stop all drops the steps that are waiting', async () => {
  const { jogger, bench, stage, wait } = await jogRig({ 'binary 5': 0 });
  const steps = Promise.allSettled([10, 10, 10].map((distance) => jogger.step('binary 5', distance)));
  await wait(300);
  await bench.stopAll();
  await steps;
  await wait(3000);
  expect(stage('binary 5').physicalAt()).toBeLessThan(5);
});

test('a stick has a dead zone, and is proportional beyond it', () => {
  const tilts = (axes: number[], mapping = 'standard') => stickTilts({ axes, mapping });
  expect(tilts([0.17, -0.1, 1, 0.05])).toEqual({ x: 0, y: 0, focus: 0 });
  expect(tilts([0.59, -1, 0, 1])).toEqual({ x: expect.closeTo(0.5), y: 1, focus: -1 });
  expect(tilts([NaN, 0, 0, -1], '')).toEqual({ x: 0, y: 0, focus: 0 });
});
