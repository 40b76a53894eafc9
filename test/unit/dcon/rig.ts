import { sleep } from '../../../main/clock';
import { DconBus } from '../../../main/instruments/dcon/bus';
import { SimulatedDconLine } from '../../../main/simulator/dcon/line';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { WireLog } from '../../../main/transport/wire-log';
import { closeAfterTest } from '../../support/wires';

/** An empty simulated line on virtual time, and everything that is sent on it. */
export function simulatedLine(baud = 115200, clock = new VirtualClock(), name = 'rs485') {
  const wire = new SimulatedWire(name, clock, baud);
  const line = new SimulatedDconLine(wire);
  const sent: string[] = [];
  line.commands.on((command) => sent.push(command));
  return { clock, wire, line, sent, wait: (ms: number) => sleep(clock, ms) };
}

/** The same with a real bus on the other end. */
export function busRig(baud = 115200) {
  const rig = simulatedLine(baud);
  const log = new WireLog(rig.clock);
  return { ...rig, log, bus: closeAfterTest(new DconBus(rig.wire.connect(), { clock: rig.clock, log })) };
}

/** A bus whose far end gives fixed replies. `replies` can be changed as the test goes. */
export function scriptedRig(replies: Record<string, string | null>) {
  const rig = busRig();
  rig.line.commands.on((command) => {
    const reply = replies[command];
    if (reply) rig.wire.send(Buffer.from(`${reply}\r`, 'latin1'));
  });
  return rig;
}
