import { sleep } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import * as ascii from '../../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import * as binary from '../../../main/simulator/zaber-binary/models';
import { openMotionLine } from '../../../main/instruments/protocols';
import { closeAfterTest } from '../../support/wires';

function asciiKind(model, firmware: string) {
  const attach = (wire, overrides) => {
    const [device] = new SimulatedAsciiChain(wire, [model({ firmware, ...overrides })]).devices;
    return { simDevice: device, sim: device.axes[0] };
  };
  return { protocol: 'zaber-ascii', baud: 115200, attach };
}

function binaryKind(model, mode = 0) {
  const attach = (wire, overrides) => {
    const [device] = new SimulatedBinaryChain(wire, [model(overrides)]).devices;
    device.settings.write(40, mode);
    return { simDevice: device, sim: device.stage };
  };
  return { protocol: 'zaber-binary', baud: 9600, attach };
}

/** Each travels from 0 to at least 100 mm or degrees. */
export const KINDS = {
  'ASCII firmware 6': asciiKind(ascii.linearStage, '6.32'),
  'ASCII firmware 7': asciiKind(ascii.linearStage, '7.38'),
  'Binary firmware 5': binaryKind(binary.linearStage5),
  'Binary firmware 5, rotary, with auto-reply off': binaryKind(binary.rotaryStage5, 1),
  'Binary firmware 6': binaryKind(binary.linearStage6),
  'Binary firmware 6 with message ids and tracking': binaryKind(binary.linearStage6, 64 + 16),
};

/** One simulated stage behind its real driver, in virtual time, and homed unless told otherwise. */
export async function openStage(
  name: string,
  { home = true, clock = new VirtualClock(), products = [], ...overrides } = {},
) {
  const { protocol, baud, attach } = KINDS[name];
  const wire = new SimulatedWire(name, clock, baud);
  const simulated = attach(wire, overrides);
  const failures = [];
  const onMoveFailed = (error) => failures.push(error);
  const line = closeAfterTest(openMotionLine(protocol, wire.connect(), { clock, products, onMoveFailed }));
  const device = await line.device(1);
  const axis = device.axis();
  if (home) await axis.home();
  return { ...simulated, clock, wire, line, device, axis, failures, pause: (ms) => sleep(clock, ms) };
}
