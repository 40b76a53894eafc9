// The demo bench has no firmware 6 stage, so this serves one in each protocol and lists them as `simulate` does.
import { systemClock } from '../../main/clock';
import { serveTcp } from '../../main/simulator/serve-tcp';
import { SimulatedWire } from '../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../main/simulator/zaber-ascii/chain';
import { linearStage } from '../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../main/simulator/zaber-binary/chain';
import { linearStage6, rotaryStage6 } from '../../main/simulator/zaber-binary/models';

const ascii = new SimulatedWire('zaber-ascii', systemClock, 115200);
const binary = new SimulatedWire('zaber-binary', systemClock, 9600);
new SimulatedAsciiChain(ascii, [linearStage()]);
new SimulatedBinaryChain(binary, [
  linearStage6({ stage: { startsAt: 8 } }),
  rotaryStage6({ address: 2, stage: { startsAt: 30 } }),
]);

for (const wire of [ascii, binary]) {
  void serveTcp(wire).then(({ endpoint }) => console.log([wire.name, endpoint, wire.baud].join('\t')));
}
