import { sleep } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage5, type BinaryDeviceSpec } from '../../../main/simulator/zaber-binary/models';
import { WireLog } from '../../../main/transport/wire-log';
import { BinaryLine } from '../../../main/instruments/zaber/binary/line';
import { closeAfterTest } from '../../support/wires';

export const HOMED = { homed: true, startsAt: 0 };

/** Simulated devices on an in-memory wire, with no host yet. */
export function simulate(...specs: BinaryDeviceSpec[]) {
  const clock = new VirtualClock();
  const wire = new SimulatedWire('test line', clock, 9600);
  const chain = new SimulatedBinaryChain(wire, specs);
  return { clock, wire, chain, sim: chain.devices[0], pause: (ms: number) => sleep(clock, ms) };
}

export function binaryRig(...specs: BinaryDeviceSpec[]) {
  const world = simulate(...specs);
  const failures: Error[] = [];
  const log = new WireLog(world.clock);
  const transport = world.wire.connect();
  const onMoveFailed = (error: Error) => failures.push(error);
  const line = closeAfterTest(new BinaryLine(transport, { clock: world.clock, log, onMoveFailed }));
  return { ...world, transport, line, log, failures };
}

/** With the axis of the first device, a homed firmware 5 stage at 0 unless given. */
export async function axisRig(spec = linearStage5({ stage: HOMED }), ...others: BinaryDeviceSpec[]) {
  const rig = binaryRig(spec, ...others);
  const device = await rig.line.device(spec.address);
  return { ...rig, device, axis: device.axis() };
}

/** How often a device has heard this command. */
export const heard = (sim, command: number) =>
  sim.heard.filter((request) => request.command === command).length;

/** Applies `fault` to the first reply with this command number only. */
export function onceOn(wire: SimulatedWire, command: number, fault) {
  wire.replyFault = (reply) => {
    if (reply[1] !== command) return [{ bytes: reply }];
    wire.replyFault = undefined;
    return fault(reply);
  };
}
