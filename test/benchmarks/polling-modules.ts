import { preciseClock } from '../../main/clock';
import { SimulatedDconLine } from '../../main/simulator/dcon/line';
import { wave } from '../../main/simulator/demo-signals';
import { frameGapMs, MODBUS_TURNAROUND_MS, SimulatedModbusLine } from '../../main/simulator/modbus/line';
import { m7017 } from '../../main/simulator/modbus/models';
import { servePty } from '../../main/simulator/serve-pty';
import { SimulatedWire, wireTimeMs } from '../../main/simulator/wire';

const ADDRESSES = [1, 2, 3, 4, 5, 6, 7, 8];
const sourcesOf = (address: number) => ADDRESSES.map((_, channel) => wave(address, 1, 3000 + 500 * channel));

/** Each puts its modules on the wire, and gives the least time in which one can be read. */
const PROTOCOLS = {
  dcon(wire: SimulatedWire) {
    const line = new SimulatedDconLine(wire);
    for (const address of ADDRESSES) {
      const module = line.analogInput('7017', { address });
      sourcesOf(address).forEach((source, channel) => module.setSource(channel, source));
    }
    // `#AA` and `>` with eight fields, each with its carriage return.
    return wireTimeMs(4 + 58, wire.baud) + line.modules[0].turnaroundMs;
  },
  'modbus-rtu'(wire: SimulatedWire) {
    const line = new SimulatedModbusLine(wire);
    for (const unit of ADDRESSES) m7017(line.add({ unit }), sourcesOf(unit));
    // A request, a reply of eight registers, and the silence that the standard wants after it.
    return wireTimeMs(8 + 21, wire.baud) + MODBUS_TURNAROUND_MS + frameGapMs(wire.baud);
  },
};

/** Serves eight modules of eight channels on a pseudo-terminal, for as long as its parent lives. */
async function main(protocol: string) {
  const wire = new SimulatedWire('rs485', preciseClock, 115200);
  const exchangeMs = PROTOCOLS[protocol](wire);
  const served = await servePty(wire);
  process.on('disconnect', () => served.close());
  process.send({ endpoint: served.endpoint, baud: wire.baud, exchangeMs });
}

void main(process.argv[2]);
