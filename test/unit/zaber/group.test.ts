import { expect, it, vi } from 'vitest';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { linearStage5 } from '../../../main/simulator/zaber-binary/models';
import { BinaryLine } from '../../../main/instruments/zaber/binary/line';
import { AxisGroup } from '../../../main/instruments/motion/group';
import { closeAfterTest } from '../../support/wires';
import { HOMED, simulate } from '../zaber-binary/rig';
import { openStage } from './stages';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));

async function acrossProtocols() {
  const clock = new VirtualClock();
  const [a, b] = [
    await openStage('ASCII firmware 7', { clock }),
    await openStage('Binary firmware 5', { clock }),
  ];
  return { a, b, clock, pause: a.pause, group: new AxisGroup([a.axis, b.axis]) };
}

it('a group moves its axes at the same time, across lines and protocols', async () => {
  const { group, clock, a } = await acrossProtocols();
  const startMs = clock.nowMs();
  expect(await group.moveAbsolute([60, 40])).toEqual(near(60, 40));
  expect(clock.nowMs() - startMs).toBeLessThan(3300);
  expect(await group.moveRelative([-1, 2])).toEqual(near(59, 42));
  await a.axis.storePosition(2);
  expect(await group.home()).toEqual([0, 0]);
  expect(await group.moveToStored([2, 2])).toEqual(near(59, 0));
  await group.moveAtSpeed([-10, 10]);
  expect([await group.waitUntilIdle(), await group.positions()]).toEqual([near(0, 151.5), near(0, 151.5)]);
});

it.each([
  ['stalls', [90, 90], ({ b }) => b.sim.stall(), 'move-failed'],
  ['refuses', [90, 900], () => undefined, 'out-of-range'],
  ['loses its cable', [90, 90], ({ b }) => b.wire.unplug(), 'line-closed'],
])('one axis that %s stops the rest of its group', async (_, targets, disturb, code) => {
  const rig = await acrossProtocols();
  void rig.pause(500).then(() => disturb(rig));
  await expect(rig.group.moveAbsolute(targets)).rejects.toMatchObject({ code });
  await rig.pause(6000);
  expect(rig.a.sim.physicalAt()).toBeLessThan(20);
});

it('a group refuses wrong input before anything moves', async () => {
  const { group, a } = await acrossProtocols();
  for (const values of [[5], [5, 5, 5], [5, NaN]]) {
    await expect(group.moveAbsolute(values)).rejects.toMatchObject({ code: 'invalid-input' });
  }
  expect(await group.positions()).toEqual([0, 0]);
  expect(() => new AxisGroup([a.axis, a.axis])).toThrow(/only once/);
});

it('a failed move that nobody listens for becomes a warning of the process', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const { wire, clock, sim, pause } = simulate(linearStage5({ stage: HOMED }));
  const line = closeAfterTest(new BinaryLine(wire.connect(), { clock }));
  await (await line.device(1)).axis().moveAbsolute(90, { wait: false });
  sim.stage.fail(14);
  await pause(500);
  expect(warn.mock.calls).toMatchObject([[{ code: 'device-fault' }]]);
  warn.mockRestore();
});
