import { expect, it } from 'vitest';
import { systemClock } from '../../../main/clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage5, rotaryStage6 } from '../../../main/simulator/zaber-binary/models';
import { BINARY_COMMANDS as C } from '../../../main/instruments/zaber/binary/command';
import { BinaryLine } from '../../../main/instruments/zaber/binary/line';
import { AxisGroup } from '../../../main/instruments/motion/group';
import { closeAfterTest, onPty, onTcp } from '../../support/wires';

function mixedChain() {
  const wire = new SimulatedWire('stages', systemClock, 9600);
  const stage = { startsAt: 1 };
  return new SimulatedBinaryChain(wire, [linearStage5({ stage }), rotaryStage6({ address: 2, stage })]);
}

it.each([
  ['a pseudo-terminal', onPty],
  ['TCP', onTcp],
])('a linear and a rotary stage are homed, moved and stopped over %s', async (_, serve) => {
  const chain = mixedChain();
  await using line = await BinaryLine.open((await serve(chain.wire)).endpoint);
  const group = new AxisGroup([(await line.device(1)).axis(), (await line.device(2)).axis()]);
  await group.home();
  const near = [expect.closeTo(2, 2), expect.closeTo(15, 2)];
  expect(await group.moveAbsolute([2, 15])).toEqual(near);
  expect(chain.devices.map(({ stage }) => stage.physicalAt())).toEqual(near);
  await group.moveAtSpeed([0.5, 1]);
  await line.stopAll();
  await group.waitUntilIdle();
  expect(chain.devices.map(({ stage }) => stage.isMoving)).toEqual([false, false]);
});

it('bytes that a terminal would take for control characters pass unchanged', async () => {
  const line = closeAfterTest(await BinaryLine.open((await onPty(mixedChain().wire)).endpoint));
  for (const data of [0x0a0d0311, 0x13047f1a, -1]) {
    expect(await line.send({ address: 1, command: C.echo, data })).toEqual({
      address: 1,
      command: C.echo,
      data,
    });
  }
});

it('a reply that loses a byte is asked for again, and a pulled adapter fails the move', async () => {
  const { wire } = mixedChain();
  const served = await onPty(wire);
  const line = closeAfterTest(await BinaryLine.open(served.endpoint, { onMoveFailed: () => undefined }));
  const axis = (await line.device(1)).axis();
  await axis.home();
  wire.replyFault = (bytes) => ((wire.replyFault = undefined), [{ bytes: bytes.slice(1) }]);
  expect(await axis.get('maxPosition')).toBeCloseTo(151.5, 2);
  await axis.moveAbsolute(150, { wait: false });
  await Promise.all([
    expect(axis.waitUntilIdle()).rejects.toMatchObject({ code: 'line-closed' }),
    served.close(),
  ]);
});
