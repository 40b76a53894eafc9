import { describe, expect, test } from 'vitest';
import { restingPosition } from '../../../main/bench/axes/resting';
import * as commands from '../../../main/bench/axes/commands';
import { maintainDevice, renumberLine, switchLineProtocol } from '../../../main/bench/axes/maintenance';
import { focusStage, linearStage } from '../../../main/simulator/zaber-ascii/models';
import { linearStage5, linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { withProducts, withSoftLimits, withStepSize } from '../../../shared/bench/axis-edits';
import { EACH_FIRMWARE, motionRig } from './rig';

describe.each(EACH_FIRMWARE)('%s', (name) => {
  test('runs at a constant speed to its soft limit, and keeps its speed setting', async () => {
    const { axes, stage, configure, wait } = await motionRig({ at: { [name]: 10 } });
    const axis = axes.get(name);
    const { speedPerS } = axis.description;
    await configure(name, { limitsMm: [0, 16] });
    const run = commands.moveAtSpeed(axis, 2);
    await wait(1000);
    const from = stage(name).physicalAt();
    await wait(1000);
    expect(stage(name).physicalAt() - from).toBeCloseTo(2, 1);
    await run;
    expect(stage(name).physicalAt()).toBeCloseTo(16, 2);
    expect(stage(name).physicalAt()).toBeLessThanOrEqual(16 + 1e-9);
    await expect(commands.moveAtSpeed(axis, 2)).rejects.toThrow('has reached its soft limit');
    await commands.moveAtSpeed(axis, -10);
    expect(stage(name).physicalAt()).toBeCloseTo(0, 2);
    expect((await axis.describe()).speedPerS).toBe(speedPerS);
  });

  test('has its speed setting back after a constant-speed move is stopped', async () => {
    const { axes, bench, configure, wait } = await motionRig({ at: { [name]: 10 } });
    const { speedPerS } = axes.get(name).description;
    await configure(name, { limitsMm: [0, 50] });
    const run = commands.moveAtSpeed(axes.get(name), 1).catch((error) => error);
    await wait(1000);
    await bench.stopAll();
    expect(await run).toMatchObject({ code: 'aborted' });
    expect((await axes.get(name).describe()).speedPerS).toBe(speedPerS);
  });

  test('goes to a stored position, unless a soft limit is in the way', async () => {
    const { axes, stage, configure } = await motionRig({ at: { [name]: 10 } });
    const axis = axes.get(name);
    expect(await commands.storePosition(axis, 16)).toBeCloseTo(10, 3);
    await axis.moveTo(3);
    await configure(name, { limitsMm: [1, 12] });
    await expect(commands.moveToStored(axis, 1)).rejects.toThrow('soft limits');
    await commands.moveToStored(axis, 16);
    expect(stage(name).physicalAt()).toBeCloseTo(10, 3);
  });

  test('is checked against a new end of travel, until the defaults are restored', async () => {
    const { axes } = await motionRig({ at: { [name]: 10 } });
    const axis = axes.get(name);
    const { travel } = axis.description;
    await commands.setProperty(axis, 'maxPosition', 20);
    await expect(axis.moveTo(21)).rejects.toThrow(/its travel is 0 mm to (20|19\.99)/);
    await maintainDevice(axes, name, 'restoreDefaults');
    expect(axis.description.travel).toEqual(travel);
  });

  test('needs homing after a reset, which polling does not disturb', async () => {
    const { axes, state, bench, events } = await motionRig({ at: { [name]: 10 } });
    axes.startPolling();
    await maintainDevice(axes, name, 'reset');
    expect(state(name)).toMatchObject({ quality: 'live', description: { homed: false } });
    expect(bench.lines.map((line) => line.state.status)).toEqual(['open', 'open']);
    expect(events.filter((text) => text.includes('cannot be read'))).toEqual([]);
  });
});

test('a parked axis refuses to move until it is unparked', async () => {
  const { axes } = await motionRig({ at: { focus: 5 } });
  const focus = axes.get('focus');
  await commands.setParked(focus, true);
  await expect(focus.moveTo(6)).rejects.toThrow('"focus" is parked');
  await commands.setParked(focus, false);
  expect(await focus.moveTo(6)).toBeCloseTo(6, 3);
});

test('a position is not kept while the axis moves or is unhomed', async () => {
  const { axes, stage } = await motionRig({ at: { focus: 5 } });
  await expect(axes.restingPositions(['x'])).rejects.toMatchObject({ code: 'not-homed' });
  stage('focus').nudge(10);
  await expect(restingPosition(axes.get('focus'))).rejects.toThrow('Wait until it stands still');
});

function saver(bench) {
  const saved = { config: bench.config, save: async (change) => void (saved.config = change(saved.config)) };
  return saved;
}

test('names follow their stages through a renumbering', async () => {
  const { axes, bench } = await motionRig({
    asciiSpecs: [focusStage({ address: 7 }), focusStage({ address: 1 })],
    axes: [
      { name: 'near', line: 'ascii', address: 7 },
      { name: 'far', line: 'ascii', address: 1 },
    ],
  });
  const saved = saver(bench);
  expect(await renumberLine(axes.link('ascii'), saved.save)).toEqual({ count: 2, unsure: [] });
  expect(saved.config.axes.map(({ address }) => address)).toEqual([1, 2]);
  // Until the bench is opened again, the old number leads to the other stage.
  await expect(axes.get('far').status()).rejects.toMatchObject({ code: 'wrong-device' });
});

test('renumbering says so when two stages cannot be told apart', async () => {
  const { axes, bench } = await motionRig({
    binarySpecs: [linearStage5({ address: 2 }), linearStage5({ address: 1 })],
    axes: [{ name: 'one', line: 'binary', address: 1 }],
  });
  expect(await renumberLine(axes.link('binary'), saver(bench).save)).toEqual({ count: 2, unsure: ['one'] });
});

test('the bench follows a change of protocol, and nothing is sent in the old one afterwards', async () => {
  const { axes, bench, wires, wait } = await motionRig({
    binarySpecs: [linearStage6({ address: 1 })],
    axes: [{ name: 'one', line: 'binary', address: 1 }],
  });
  const saved = saver(bench);
  axes.startPolling();
  await switchLineProtocol(axes.link('binary'), saved.save);
  expect(saved.config.lines[1]).toMatchObject({ protocol: 'zaber-ascii', baud: 115200 });
  let heard = 0;
  wires.binary.heard.on(() => heard++);
  await wait(10_000);
  expect(heard).toBe(0);
});

test('no device is renumbered or switched while the bench could not follow', async () => {
  const { axes, bench, chains } = await motionRig();
  const { save } = saver(bench);
  await expect(switchLineProtocol(axes.link('ascii'), save)).rejects.toThrow('"y" is one of several axes');
  const recording = bench.activities.begin({ kind: 'recording', label: 'a recording' });
  await expect(renumberLine(axes.link('ascii'), save)).rejects.toThrow('in use by a recording');
  recording.end();
  expect(chains.ascii.devices[0].heard.filter((text) => /renumber|setcomm/.test(text))).toEqual([]);
});

describe('a stage that the product table lacks', () => {
  const unknown = (axis: object = {}) =>
    motionRig({
      asciiSpecs: [linearStage({ address: 1, deviceId: 59_999 })],
      axes: [{ name: 'odd', line: 'ascii', address: 1, ...axis }],
    });

  test('shows microsteps, and takes no soft limits', async () => {
    const { axes, bench } = await unknown();
    const { description } = axes.get('odd');
    expect(description).toMatchObject({ unit: 'native', microstep: 1, productId: 59_999 });
    expect(() => withSoftLimits(bench.config, description, [0, 5])).toThrow(
      'step size of "odd" is not known',
    );
  });

  test('moves in mm with the step size in the bench', async () => {
    const { axes, stage } = await unknown({ stepSize: { unit: 'mm', perFullStep: 0.003048 } });
    await axes.home(['odd']);
    await axes.get('odd').moveTo(7);
    expect(stage('odd').physicalAt()).toBeCloseTo(7, 4);
  });

  test('leaves its step size behind when another stage takes its number', async () => {
    const first = await unknown();
    const stepSize = { unit: 'mm', perFullStep: 0.012192 };
    const { axes: saved } = withStepSize(first.bench.config, first.axes.get('odd').description, stepSize);
    const open = (deviceId: number) =>
      motionRig({ asciiSpecs: [linearStage({ address: 1, deviceId })], axes: saved });
    expect((await open(59_999)).axes.get('odd').description.microstep).toBeCloseTo(0.012192 / 64, 12);
    expect((await open(59_998)).axes.get('odd').description.unit).toBe('native');
    const { axes, stage } = await open(linearStage().deviceId);
    await axes.home(['odd']);
    await axes.get('odd').moveTo(7);
    expect(stage('odd').physicalAt()).toBeCloseTo(7, 4);
  });

  test('keeps its limits and named positions in place when its step size is corrected', async () => {
    const { axes, bench } = await unknown({
      stepSize: { unit: 'mm', perFullStep: 0.03048 },
      limitsMm: [10, 500],
    });
    const config = { ...bench.config, positions: [{ name: 'load', axes: [{ axis: 'odd', position: 70 }] }] };
    const corrected = withStepSize(config, axes.get('odd').description, {
      unit: 'mm',
      perFullStep: 0.003048,
    });
    expect(corrected.axes[0].limitsMm).toEqual([1, 50]);
    expect(corrected.positions[0].axes).toEqual([{ axis: 'odd', position: 7 }]);
  });
});

test("a step size of the user's can be dropped for the product table's", async () => {
  const stepSize = { unit: 'mm', perFullStep: 0.006096 };
  const { axes, bench } = await motionRig({
    axes: [{ name: 'focus', line: 'ascii', address: 2, stepSize, limitsMm: [2, 20] }],
  });
  const [focus] = withStepSize(bench.config, axes.get('focus').description, undefined).axes;
  expect(focus).toMatchObject({ stepSize: undefined, limitsMm: [1, 10] });
});

test("a product table that changes a stage's scale keeps its soft limits in place", async () => {
  const { axes, bench, configure } = await motionRig();
  await configure('focus', { limitsMm: [1, 10] });
  const rows = [
    { id: 50030, model: 'Twice the pitch', size: { unit: 'mm', perFullStep: 0.006096 } },
    { id: 50998, model: 'A row without a size' },
  ];
  const config = withProducts(bench.config, [axes.get('focus').description, axes.get('x').description], rows);
  expect(config.products).toEqual([rows[0]]);
  expect(config.axes[2].limitsMm).toEqual([2, 20]);
});
