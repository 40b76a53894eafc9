import { describe, expect, test } from 'vitest';
import { BenchlineError } from '../../../shared/errors';
import { EACH_FIRMWARE, motionRig } from './rig';

const to = (targets: object) => Object.entries(targets).map(([axis, position]) => ({ axis, position }));

test('opening a bench and polling it only reads', async () => {
  const { axes, chains, wait } = await motionRig();
  axes.startPolling();
  await wait(1000);
  const ascii = chains.ascii.devices.flatMap(({ heard }) => heard);
  const binary = chains.binary.devices.flatMap(({ heard }) => heard.map(({ command }) => command));
  expect(ascii.length).toBeGreaterThan(20);
  expect(ascii.filter((text) => !/^(get .*|warnings|tools parking state|io info|)$/.test(text))).toEqual([]);
  expect(binary.filter((command) => ![50, 51, 53, 54, 55, 60, 63].includes(command))).toEqual([]);
});

test('finds axes by name and role, and describes them', async () => {
  const { axes, configure } = await motionRig();
  await configure('y', { limitsMm: [5, 120] });
  expect(await axes.byRole('y').describe()).toMatchObject({
    name: 'y',
    unit: 'mm',
    travel: [0, 100],
    softLimits: [5, 120],
    allowed: [5, 100],
    speedPerS: expect.closeTo(750, 1),
    accelerationPerS2: expect.closeTo(23_000, 0),
    homed: false,
  });
  expect(() => axes.get('z')).toThrow('The bench has no axis named "z". It has "x", "y"');
  expect(axes.devices().map(({ line, address, model }) => `${line} ${address} ${model}`)).toEqual([
    'ascii 1 X-ADR130B100B-SAE53D12',
    'ascii 2 X-LSM025A',
    'ascii 3 X-LSM100A',
    'binary 1 T-LSR150B',
    'binary 2 A-LSQ150B',
  ]);
});

test('moves axes on several lines together, and reports where they are', async () => {
  const { axes, stage, clock } = await motionRig({ at: { x: 0, 'binary 5': 0, 'ascii 6': 0 } });
  const startMs = clock.nowMs();
  const reached = await axes.move(to({ x: 12.5, 'binary 5': 13.6, 'ascii 6': 20 }));
  expect(reached).toEqual([12.5, expect.closeTo(13.6, 3), expect.closeTo(20, 3)]);
  expect(stage('binary 5').physicalAt()).toBeCloseTo(13.6, 3);
  expect(clock.nowMs() - startMs).toBeLessThan(1500);
  expect(await axes.get('x').moveBy(-2.5)).toBe(10);
});

describe('nothing moves when one axis of a move', () => {
  test.each([
    ['is not homed', { x: 20, focus: 1 }, 'not-homed', '"focus" is not homed'],
    ['would leave its travel', { x: 20, y: 101 }, 'out-of-range', 'its travel is 0 mm to 100 mm'],
    ['would cross a soft limit', { x: 20, y: 60.001 }, 'out-of-range', 'its soft limits are 5 mm to 60 mm'],
    ['is given no number', { x: 20, y: NaN }, 'invalid-input', '"y" must be a number, not NaN'],
    ['has soft limits in another unit', { x: 20, 'ascii 6': 1 }, 'invalid-input', 'are in degrees'],
  ])('%s', async (_, targets, code, words) => {
    const { axes, stage, configure, wait } = await motionRig({ at: { x: 10, y: 10, 'ascii 6': 0 } });
    await configure('y', { limitsMm: [5, 60] });
    await configure('ascii 6', { limitsDeg: [0, 90] });
    await expect(axes.move(to(targets))).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
    await wait(200);
    expect(stage('x').physicalAt()).toBeCloseTo(10, 6);
  });
});

test('the focus is homed before the table moves', async () => {
  const { axes, stage, wait } = await motionRig();
  const homing = axes.home(['x', 'focus']);
  await wait(150);
  expect([stage('x').isMoving, stage('focus').isMoving]).toEqual([false, true]);
  expect(await homing).toEqual([0, 0]);
});

test('an axis has one owner', async () => {
  const { axes, bench } = await motionRig({ at: { x: 10, y: 10 } });
  const activity = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x'] });
  await expect(axes.get('x').moveTo(5)).rejects.toThrow('"x" is in use by the scan');
  await expect(axes.home(['y', 'x'])).rejects.toMatchObject({ code: 'in-use' });
  expect(await axes.get('x').moveTo(5, { activity })).toBe(5);
  expect(await axes.get('y').moveTo(5)).toBe(5);
  activity.end();
  expect(bench.activities.list()).toEqual([]);
});

test("a scan's move sends nothing ahead of the move itself, even while a screen polls", async () => {
  const { axes, bench, device, clock } = await motionRig({ at: { x: 10, y: 10 } });
  const activity = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x', 'y'] });
  const visit = async () => {
    const startMs = clock.nowMs();
    for (let well = 1; well <= 40; well++)
      await axes.move(to({ x: 10 + (well % 2) * 9, y: 10 }), { activity });
    return clock.nowMs() - startMs;
  };
  const before = device('x').heard.length;
  const aloneMs = await visit();
  expect(device('x').heard.slice(before, before + 2)).toEqual(['move abs 19000000', 'move abs 10000000']);
  axes.startPolling();
  expect((await visit()) / aloneMs).toBeLessThan(1.01);
  activity.end();
});

test('an axis that stalls stops the others', async () => {
  const { axes, stage, clock, wait, bench } = await motionRig({ at: { focus: 0, 'binary 5': 0 } });
  clock.after(300, () => stage('focus').stall());
  await expect(axes.move(to({ focus: 20, 'binary 5': 100 }))).rejects.toThrow(/stall/i);
  await wait(300);
  expect(stage('binary 5').isMoving).toBe(false);
  expect(stage('binary 5').physicalAt()).toBeLessThan(10);
  expect(bench.activities.list()).toEqual([]);
});

test('aborting a move stops the axis', async () => {
  const { axes, stage, clock, wait } = await motionRig({ at: { focus: 0 } });
  const controller = new AbortController();
  clock.after(200, () => controller.abort(new BenchlineError('aborted', 'Enough.')));
  await expect(axes.get('focus').moveTo(20, controller)).rejects.toThrow('Enough.');
  await wait(1500);
  expect(stage('focus').physicalAt()).toBeLessThan(5);
});

describe.each(EACH_FIRMWARE)('%s', (name) => {
  test('must be homed again after a power cut between two moves of a scan', async () => {
    const { axes, bench, device, stage, wait, events } = await motionRig({ at: { [name]: 10 } });
    const activity = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: [name] });
    device(name).powerCycle();
    await wait(1500);
    for (let tries = 0; tries < 2; tries++)
      await expect(axes.get(name).moveTo(20, { activity })).rejects.toMatchObject({ code: 'not-homed' });
    expect(stage(name).physicalAt()).toBeCloseTo(10, 0);
    expect(events).toEqual([expect.stringContaining(`"${name}" has lost its reference`)]);
    await axes.home([name], { activity });
    await axes.get(name).moveTo(20, { activity });
    expect(stage(name).physicalAt()).toBeCloseTo(20, 3);
    activity.end();
  });
});

describe('Stop all', () => {
  test('halts every stage, also one without a name that a knob or joystick set going', async () => {
    const axes = [{ name: 'focus', line: 'ascii', address: 2 }];
    const rig = await motionRig({ axes, at: { focus: 0 } });
    const move = rig.axes
      .get('focus')
      .moveTo(25)
      .catch((error) => error);
    rig.chains.ascii.devices[2].axes[0].nudge(-10);
    rig.chains.binary.deflectJoystick(1, -300);
    await rig.wait(100);
    const stages = [
      rig.stage('focus'),
      rig.chains.ascii.devices[2].axes[0],
      rig.chains.binary.device(1).stage,
    ];
    expect(stages.map(({ isMoving }) => isMoving)).toEqual([true, true, true]);
    expect(await rig.bench.stopAll()).toEqual([]);
    await rig.wait(150);
    expect(stages.map(({ isMoving }) => isMoving)).toEqual([false, false, false]);
    expect(await move).toMatchObject({ code: 'aborted' });
    // A second stop would halt it without its ramp.
    expect(rig.device('focus').heard.filter((text) => text === 'stop')).toHaveLength(1);
  });

  test('goes ahead of a long queue', async () => {
    const { axes, bench, device } = await motionRig({ at: { focus: 0 } });
    const reads = Array.from({ length: 200 }, () => axes.get('focus').position());
    const before = device('focus').heard.length;
    await bench.stopAll();
    expect(device('focus').heard.slice(before).indexOf('stop')).toBeOneOf([0, 1]);
    await Promise.all(reads);
  });

  test('is not held up by a dead line, names it, and stops it when it is back', async () => {
    const { axes, bench, wires, stage, wait } = await motionRig({
      at: { focus: 0, 'ascii 6': 0, 'binary 5': 0 },
    });
    const moves = Promise.allSettled([axes.get('ascii 6').moveTo(100), axes.get('binary 5').moveTo(150)]);
    await wait(200);
    wires.ascii.unplug({ silently: true });
    const stopping = bench.stopAll();
    await wait(150);
    expect(stage('binary 5').isMoving).toBe(false);
    wires.ascii.plugIn();
    expect(await stopping).toEqual([expect.stringContaining('The stages on "ascii" could not be stopped')]);
    await moves;
    const stops = () =>
      bench
        .line('ascii')
        .log.entries()
        .filter(({ raw }) => raw.includes('stop')).length;
    const before = stops();
    await wait(20_000);
    expect(stops()).toBe(before + 1);
  });
});
