import { describe, expect, test } from 'vitest';
import { storePosition } from '../../../main/bench/axes/commands';
import { Jogger } from '../../../main/bench/axes/jogger';
import { controller } from '../../../main/simulator/zaber-ascii/models';
import { failsWith } from '../zaber-ascii/support';
import { motionRig } from './rig';

describe.each(['ascii 6', 'binary 5'])('relative moves of %s', (name) => {
  test('reach a soft limit of 10 mm in ten of 1 mm, and go no further', async () => {
    const { axes, configure, stage, state } = await motionRig({ at: { [name]: 0 } });
    configure(name, { limitsMm: [0, 10] });
    for (let count = 0; count < 10; count++) await axes.get(name).moveBy(1);
    expect(Math.abs(stage(name).physicalAt() - 10)).toBeLessThan(state(name).description.microstep);
    await failsWith(axes.get(name).moveBy(0.001), 'out-of-range');
  });

  test('count from where a raw command left the stage', async () => {
    const { axes, stage, wait } = await motionRig({ at: { [name]: 1 } });
    await axes
      .line(axes.get(name).config.line)
      .sendText(name === 'ascii 6' ? '/3 move abs 63000' : '1 20 63000');
    await wait(10_000);
    const from = stage(name).physicalAt();
    expect(await axes.get(name).moveBy(1)).toBeCloseTo(from + 1, 3);
  });
});

test.each([
  ['moves', (axes) => axes.get('a').moveBy(0.00025)],
  ['jog steps', (axes, clock) => new Jogger(axes, clock).step('a', 0.00025)],
])('forty %s of 1.6 microsteps travel 10 µm', async (_, step) => {
  const axes = [{ name: 'a', line: 'ascii', address: 1 }];
  const rig = await motionRig({ at: { a: 1 }, axes, asciiSpecs: [controller()] });
  for (let count = 0; count < 40; count++) await step(rig.axes, rig.clock);
  expect(rig.stage('a').physicalAt()).toBeCloseTo(1.01, 6);
});

test('steps of 0.1 mm that add up to a soft limit are not refused for the rounding of their sum', async () => {
  const { axes, configure } = await motionRig({ at: { x: 0 } });
  configure('x', { limitsMm: [0, 0.3] });
  for (const distance of [0.1, 0.1, 0.1, -0.1, -0.1, -0.1]) await axes.get('x').moveBy(distance);
  expect(await axes.get('x').position()).toBe(0);
});

test('no position is recorded from a stage that is owned, or that a joystick is moving', async () => {
  const { axes, bench, wait } = await motionRig({ at: { x: 10, y: 20 } });
  const scan = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['y'] });
  await failsWith(axes.restingPositions(['x', 'y']), 'in-use', /the scan/);
  await failsWith(storePosition(axes.get('y'), 1), 'in-use', /the scan/);
  scan.end();
  await axes.line('ascii').sendText('/1 1 move abs 100000000');
  await failsWith(axes.restingPositions(['x', 'y']), 'in-use', /"x" is moving/);
  await failsWith(storePosition(axes.get('x'), 1), 'in-use', /"x" is moving/);
  await wait(1000);
  expect(await axes.restingPositions(['x', 'y'])).toEqual([100, 20]);
});
