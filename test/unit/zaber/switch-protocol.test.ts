import { expect, it } from 'vitest';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { linearStage } from '../../../main/simulator/zaber-ascii/models';
import { linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { openMotionLine } from '../../../main/instruments/protocols';
import { closeAfterTest } from '../../support/wires';
import { simulate } from '../zaber-binary/rig';

it('a firmware 6 stage goes from Binary to ASCII and back, and moves in each', async () => {
  const stage = { perFullStep: 0.003048, travel: 101.6, speedPerS: 20 };
  const { wire, clock, sim: inBinary } = simulate(linearStage6({ deviceId: 50033, stage }));
  const [inAscii] = new SimulatedAsciiChain(wire, [linearStage()]).devices;
  inAscii.silent = true;
  inBinary.switchedToAscii.on((baud) => Object.assign(inAscii, { baud, silent: false }));
  inAscii.switched.on((baud) => inBinary.resumeBinary(baud));

  let port = { protocol: 'zaber-binary', baud: 9600 };
  const seen = [];
  for (let round = 0; round < 3; round++) {
    const line = closeAfterTest(openMotionLine(port.protocol, wire.connect(port.baud), { clock }));
    const [device] = await line.detect();
    await device.axis().home();
    seen.push([
      port.protocol,
      port.baud,
      device.identity.model,
      Math.round(await device.axis().moveAbsolute(5)),
    ]);
    port = await line.switchProtocol();
    await line.close();
  }
  const binary = ['zaber-binary', 9600, 'X-LSM100A', 5];
  expect(seen).toEqual([binary, ['zaber-ascii', 115200, 'X-LSM100A', 5], binary]);
});
