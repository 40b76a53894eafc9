import { expect, it } from 'vitest';
import { systemClock } from '../../../main/clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { focusStage, lampController, xyStage } from '../../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage5, linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { runCli } from '../../support/cli';
import { onTcp } from '../../support/wires';

it('`discover` names `renumber` for a new chain, which numbers and lists it', async () => {
  const wire = new SimulatedWire('chain', systemClock, 115200);
  const specs = [xyStage, focusStage, lampController].map((spec, at) => spec({ serialNumber: at + 1 }));
  const { devices } = new SimulatedAsciiChain(wire, specs);
  const { endpoint } = await onTcp(wire);
  expect(await runCli(['discover', endpoint, '--protocol', 'zaber-ascii'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('benchline renumber'),
  });
  expect(await runCli(['renumber', endpoint])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^1\tX-ADR130.*\n2\tX-LSM025A.*\n3\t.*4 lamp channels\n$/),
  });
  expect(devices.map(({ address }) => address)).toEqual([1, 2, 3]);
});

it('`renumber` numbers a Binary chain, and fails on a line with nothing on it', async () => {
  const wire = new SimulatedWire('chain', systemClock, 9600);
  const { endpoint } = await onTcp(wire);
  const renumber = () => runCli(['renumber', endpoint, '--protocol', 'zaber-binary']);
  expect(await renumber()).toMatchObject({ status: 1, stderr: expect.stringContaining('No stage answered') });
  const { devices } = new SimulatedBinaryChain(wire, [
    linearStage5({ address: 1 }),
    linearStage6({ address: 1 }),
  ]);
  expect(await renumber()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^1\t.*\n2\t.*\n$/) });
  expect(devices.map(({ address }) => address)).toEqual([1, 2]);
});
