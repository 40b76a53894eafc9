import { describe, expect, test } from 'vitest';
import { focusStage, linearStage } from '../../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { rotaryStage5 } from '../../../main/simulator/zaber-binary/models';
import { EACH_FIRMWARE, motionRig } from './rig';

describe.each(EACH_FIRMWARE)('%s', (name) => {
  test('is followed while its knob moves it', async () => {
    const { axes, stage, state, wait } = await motionRig({ at: { [name]: 10 } });
    axes.startPolling();
    stage(name).nudge(3);
    await wait(1500);
    expect(state(name)).toMatchObject({ quality: 'live', moving: false, position: expect.closeTo(13, 2) });
  });

  test.each([false, true])('comes back after its adapter is pulled (silently: %s)', async (silently) => {
    const { axes, bench, state, wait, wireOf } = await motionRig({ at: { [name]: 10 } });
    const line = bench.line(axes.get(name).config.line);
    axes.startPolling();
    wireOf(name).unplug({ silently });
    await wait(20_000);
    expect(line.state.status).toBe('down');
    expect(state(name)).toMatchObject({ quality: 'failed', problem: expect.stringContaining('is not open') });
    await expect(axes.get(name).moveTo(5)).rejects.toMatchObject({ code: 'line-closed' });
    wireOf(name).plugIn();
    await wait(2000);
    expect(state(name).quality).toBe('live');
    expect(await axes.get(name).moveTo(5)).toBeCloseTo(5, 3);
  });
});

test('a long move shows its progress', async () => {
  const { axes, state, wait } = await motionRig({ at: { 'binary 5': 0 } });
  axes.startPolling();
  const move = axes.get('binary 5').moveTo(27);
  await wait(1100);
  expect(state('binary 5').moving).toBe(true);
  expect(state('binary 5').position).toBeGreaterThan(10);
  expect(state('binary 5').position).toBeLessThan(16);
  await move;
  expect(state('binary 5')).toMatchObject({ moving: false, position: expect.closeTo(27, 3) });
});

test('polling lasts until its last user cancels, and the states then grow old', async () => {
  const { axes, state, wait, device } = await motionRig();
  const [first, second] = [axes.startPolling(), axes.startPolling()];
  first();
  first();
  await wait(3000);
  expect(state('x').quality).toBe('live');
  second();
  await wait(100);
  const heard = device('x').heard.length;
  await wait(3000);
  expect(device('x').heard).toHaveLength(heard);
  expect(state('x').quality).toBe('old');
});

test('one silent device fails alone, is reported once, and recovers', async () => {
  const { axes, bench, device, state, wait, events } = await motionRig();
  axes.startPolling();
  device('focus').silent = true;
  await wait(20_000);
  expect(state('focus')).toMatchObject({ quality: 'failed', problem: expect.stringContaining('X-LSM025A') });
  expect(state('x').quality).not.toBe('failed');
  expect(bench.line('ascii').state.status).toBe('open');
  expect(events).toEqual([expect.stringContaining('"focus" cannot be read')]);
  device('focus').silent = false;
  await wait(6000);
  expect(state('focus').quality).toBe('live');
});

test('a silently pulled adapter is noticed by a move alone, with nothing polling', async () => {
  const { axes, bench, wires, wait } = await motionRig({ at: { x: 10 } });
  const activity = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x'] });
  wires.ascii.unplug({ silently: true });
  wires.ascii.plugIn();
  await expect(axes.get('x').moveTo(20, { activity })).rejects.toMatchObject({ code: 'reply-timeout' });
  await wait(20_000);
  expect(await axes.get('x').moveTo(20, { activity })).toBe(20);
  activity.end();
});

test('a line whose stages have all lost power stays down until one answers', async () => {
  const { axes, bench, chains, wait } = await motionRig();
  const kinds: string[] = [];
  bench.events.on(({ kind }) => kind !== 'device' && kinds.push(kind));
  axes.startPolling();
  for (const device of chains.binary.devices) device.silent = true;
  await wait(40_000);
  expect(kinds).toEqual(['gap']);
  for (const device of chains.binary.devices) device.silent = false;
  await wait(10_000);
  expect(kinds).toEqual(['gap', 'restored']);
});

test('another stage at the same address is refused after a reconnection', async () => {
  const { axes, wires, chains, device, state, wait, events } = await motionRig({ at: { focus: 5, x: 5 } });
  wires.ascii.unplug();
  device('focus').silent = true;
  const other = chains.ascii.add(focusStage({ address: 2, serialNumber: 999 }));
  wires.ascii.plugIn();
  await wait(2000);
  expect(state('focus')).toMatchObject({
    quality: 'failed',
    problem: expect.stringContaining('another stage'),
  });
  expect(events.filter((text) => text.includes('serial number 70002'))).toHaveLength(1);
  await expect(axes.get('focus').moveTo(6)).rejects.toMatchObject({ code: 'wrong-device' });
  await expect(axes.home(['focus'])).rejects.toMatchObject({ code: 'wrong-device' });
  expect(other.heard.filter((text) => /^(move|home)/.test(text))).toEqual([]);
  expect(await axes.get('x').moveTo(6)).toBe(6);
});

describe('a stage that is swapped while the port stays open is not homed or moved', () => {
  test('ASCII, until the first one is back', async () => {
    const { axes, chains, device } = await motionRig({ at: { focus: 5 } });
    device('focus').silent = true;
    const other = chains.ascii.add(linearStage({ address: 2, serialNumber: 999 }));
    for (let tries = 0; tries < 2; tries++)
      await expect(axes.home(['focus'])).rejects.toMatchObject({ code: 'wrong-device' });
    expect(other.heard).not.toContain('home');
    other.silent = true;
    device('focus').silent = false;
    await axes
      .get('focus')
      .status()
      .catch(() => undefined);
    expect(await axes.get('focus').moveTo(6)).toBeCloseTo(6, 3);
  });

  test('Binary', async () => {
    const { axes, wires, device } = await motionRig({ at: { 'binary 5': 5 } });
    device('binary 5').silent = true;
    const other = new SimulatedBinaryChain(wires.binary, [rotaryStage5({ address: 1 })]).device(1);
    await expect(axes.get('binary 5').moveTo(6)).rejects.toMatchObject({ code: 'not-homed' });
    for (let tries = 0; tries < 2; tries++)
      await expect(axes.home(['binary 5'])).rejects.toMatchObject({ code: 'wrong-device' });
    expect(other.stage.isMoving).toBe(false);
  });
});

test('an axis that the device lacks says so, and the rest work', async () => {
  const axes = [
    { name: 'x', line: 'ascii', address: 1 },
    { name: 'z', line: 'ascii', address: 1, axis: 3 },
    { name: 'absent', line: 'binary', address: 9 },
  ];
  const { state, bench } = await motionRig({ axes, at: { x: 1 } });
  expect(state('z').problem).toContain('has no axis 3');
  expect(state('absent')).toMatchObject({ quality: 'failed', position: undefined });
  expect(bench.lines.map((line) => line.state.status)).toEqual(['open', 'open']);
});
