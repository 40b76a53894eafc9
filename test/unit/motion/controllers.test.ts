import { describe, expect, test } from 'vitest';
import { recover, setParked } from '../../../main/bench/axes/commands';
import {
  controller,
  focusStage,
  fourSocketController,
  lampController,
} from '../../../main/simulator/zaber-ascii/models';
import { failsWith } from '../zaber-ascii/support';
import { motionRig } from './rig';

const onSockets = (...names: string[]) =>
  names.map((name, at) => ({ name, line: 'ascii', address: 1, axis: at + 1 }));
const socketRig = (at = {}) =>
  motionRig({
    at,
    axes: onSockets('a', 'b', 'c'),
    asciiSpecs: [fourSocketController(), lampController({ address: 2 })],
  });

describe('with two axes in lockstep', () => {
  async function linked() {
    const rig = await socketRig({ a: 1, b: 1, c: 1 });
    const line = rig.axes.line('ascii');
    await line.sendText('/1 lockstep 2 setup enable 1 2');
    return { ...rig, line };
  }

  test('Stop all halts a third axis and the group, though the device refuses a plain stop', async () => {
    const { axes, line, stage, wait } = await linked();
    await line.sendText('/1 lockstep 2 move abs 600000');
    await line.sendText('/1 3 move abs 500000');
    await wait(100);
    expect(await axes.link('ascii').stopAll()).toEqual([]);
    await wait(150);
    expect(['a', 'b', 'c'].map((name) => stage(name).isMoving)).toEqual([false, false, false]);
    expect(stage('c').physicalAt()).toBeLessThan(5);
  });

  test('stopping one of them stops its group', async () => {
    const { axes, line, stage, wait } = await linked();
    await line.sendText('/1 lockstep 2 move abs 600000');
    await wait(100);
    await axes.stop(['a']);
    await wait(150);
    expect([stage('a').isMoving, stage('b').isMoving, stage('b').physicalAt() < 20]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('Stop all says so when the group cannot be stopped', async () => {
    const { axes, line, device } = await linked();
    await line.sendText('/1 lockstep 2 move abs 600000');
    device('a').lacks = /^lockstep/;
    expect(await axes.link('ascii').stopAll()).toEqual([expect.stringContaining('could not be stopped')]);
  });
});

test('a lamp controller, which has nothing to stop, is no failure of Stop all', async () => {
  const { axes } = await socketRig();
  await axes.line('ascii').detect();
  expect(await axes.link('ascii').stopAll()).toEqual([]);
});

test('a driver that has switched off names its button, and needs no homing afterwards', async () => {
  const { axes, state } = await socketRig({ c: 2 });
  await axes.line('ascii').sendText('/1 3 driver disable');
  await failsWith(axes.get('c').moveTo(3), 'command-rejected', /press "Enable the driver"/);
  expect(state('c').warnings).toMatchObject([{ flag: 'FO', remedy: 'enable-driver' }]);
  await recover(axes.get('c'), 'enable-driver');
  expect(await axes.get('c').moveTo(3)).toBeCloseTo(3, 4);
});

test('a stage that was plugged in again names its button, and works once activated and homed', async () => {
  const { axes, state, stage } = await socketRig({ a: 1, c: 2 });
  stage('c').replug();
  await failsWith(axes.get('c').moveTo(3), 'command-rejected', /press "Activate"/);
  expect(state('c').remedy).toBe('activate');
  expect(await axes.get('a').moveTo(2)).toBeCloseTo(2, 4);
  await recover(axes.get('c'), 'activate');
  await failsWith(axes.get('c').moveTo(3), 'not-homed');
  await axes.home(['c']);
  expect([await axes.get('c').moveTo(3), await axes.get('a').moveTo(3)]).toEqual([
    expect.closeTo(3, 4),
    expect.closeTo(3, 4),
  ]);
});

test('firmware 6 parks a whole device, and both of its axes show that', async () => {
  const { axes, state, stage } = await motionRig({
    at: { a: 1, b: 1 },
    axes: onSockets('a', 'b'),
    asciiSpecs: [controller()],
  });
  await setParked(axes.get('a'), true);
  expect([stage('b').parked, state('a').description.parked, state('b').description.parked]).toEqual([
    true,
    true,
    true,
  ]);
  await setParked(axes.get('b'), false);
  expect(await axes.get('a').moveTo(2)).toBeCloseTo(2, 4);
});

test('a stage that was built to order works in microsteps until it is given a step', async () => {
  const spec = focusStage();
  const asciiSpecs = [{ ...spec, axes: [{ ...spec.axes[0], modified: true }] }];
  const unitWith = async (more) =>
    (await motionRig({ axes: [{ ...onSockets('a')[0], ...more }], asciiSpecs })).state('a').description.unit;
  expect([await unitWith({}), await unitWith({ stepSize: { unit: 'mm', perFullStep: 0.003048 } })]).toEqual([
    'native',
    'mm',
  ]);
});

test('a servo that stays busy while it hunts by 2 nm is given up on, and stopped', async () => {
  const { axes, stage, clock } = await motionRig({ at: { x: 10 } });
  stage('x').huntsBy = 2;
  const startMs = clock.nowMs();
  await failsWith(axes.get('x').moveTo(11), 'move-failed', /busy but has not moved any further/);
  expect(clock.nowMs() - startMs).toBeLessThan(40_000);
  expect((await axes.get('x').status()).moving).toBe(false);
});
