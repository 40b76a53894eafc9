import { preciseClock } from '../../main/clock';
import { SimulatedDconLine } from '../../main/simulator/dcon/line';
import { wave } from '../../main/simulator/demo-signals';
import { servePty } from '../../main/simulator/serve-pty';
import { SimulatedWire } from '../../main/simulator/wire';

/** Serves eight modules of eight channels on a pseudo-terminal, for as long as its parent lives. */
async function main() {
  const wire = new SimulatedWire('rs485', preciseClock, 115200);
  const line = new SimulatedDconLine(wire);
  for (let address = 1; address <= 8; address++) {
    const module = line.analogInput('7017', { address });
    for (let channel = 0; channel < 8; channel++)
      module.setSource(channel, wave(address, 1, 3000 + 500 * channel));
  }
  const served = await servePty(wire);
  process.on('disconnect', () => served.close());
  process.send({ endpoint: served.endpoint, baud: wire.baud, turnaroundMs: line.modules[0].turnaroundMs });
}

void main();
