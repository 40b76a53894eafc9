import { preciseClock } from '../../main/clock';
import { wave } from '../../main/simulator/demo-signals';
import { SimulatedModbusLine } from '../../main/simulator/modbus/line';
import { m7017 } from '../../main/simulator/modbus/models';
import { servePty } from '../../main/simulator/serve-pty';
import { SimulatedWire } from '../../main/simulator/wire';

/** Serves eight M-7017 on a pseudo-terminal, for as long as its parent lives. */
async function main() {
  const wire = new SimulatedWire('modbus', preciseClock, 115200);
  const line = new SimulatedModbusLine(wire);
  for (let unit = 1; unit <= 8; unit++) {
    const sources = Array.from({ length: 8 }, (_, channel) => wave(unit, 1, 3000 + 500 * channel));
    m7017(line.add({ unit }), sources);
  }
  const served = await servePty(wire);
  process.on('disconnect', () => served.close());
  process.send({ endpoint: served.endpoint, baud: wire.baud });
}

void main();
