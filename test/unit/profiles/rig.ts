import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { SimulatedModbusLine } from '../../../main/simulator/modbus/line';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { findProfile } from '../../../shared/profiles/catalogue';
import { closeAfterTest } from '../../support/wires';

export const newWire = (baud = 9600) => new SimulatedWire('port', new VirtualClock(), baud);

export function modbusWire(framing: 'rtu' | 'tcp' = 'rtu') {
  const line = new SimulatedModbusLine(newWire(), framing);
  line.strictGap = framing === 'rtu';
  return line;
}

/**
 * A bench with every channel named by its label. `devices` are by address: a built-in profile's name, or a profile's parts.
 * With several, a name begins with the address.
 */
export function benchFor(protocol: string, devices: Record<number, string | object>, line = {}) {
  const kind = protocol === 'text' ? 'text' : 'modbus';
  const entries = Object.entries(devices).map(([address, given]) => ({
    address: Number(address),
    isOwn: typeof given !== 'string',
    profile:
      typeof given === 'string'
        ? findProfile([], given)
        : { name: `Device ${address}`, protocol: kind, inputs: [], outputs: [], ...given },
  }));
  const named = (list: 'inputs' | 'outputs') =>
    entries.flatMap(({ address, profile }) =>
      profile[list].map(({ label }, channel) => ({
        name: entries.length > 1 ? `${address} ${label}` : label,
        line: 'line',
        address,
        channel,
      })),
    );
  return parseBench({
    format: 'benchline-bench',
    version: 1,
    simulated: true,
    lines: [{ name: 'line', endpoint: 'port', protocol, ...line }],
    profiles: entries.filter(({ isOwn }) => isOwn).map(({ profile }) => profile),
    modules: entries.map(({ address, profile }) => ({ line: 'line', address, profile: profile.name })),
    inputs: named('inputs'),
    outputs: named('outputs'),
  });
}

export async function openOn(wires: SimulatedWire | SimulatedWire[], config) {
  const all = [wires].flat();
  const bench = closeAfterTest(await Bench.open(config, { clock: all[0].clock, ports: simulatedPorts(all) }));
  /** Each channel's fresh value, or the reason why it has none. */
  const read = async (...names: string[]) =>
    (await bench.io.read(names, { fresh: true })).map((reading) => reading.value ?? reading.reason);
  return { bench, read };
}

export const openModbus = (line: SimulatedModbusLine, devices, settings?) =>
  openOn(line.wire, benchFor(`modbus-${line.framing}`, devices, settings));

export const openText = (wire: SimulatedWire, profile: string | object, settings?) =>
  openOn(wire, benchFor('text', { 0: profile }, { baud: wire.baud, ...settings }));

/** Sets an output, and gives what the device then reports. */
export async function set(bench: Bench, name: string, value: number | boolean) {
  await bench.io.setOutput(name, value);
  return bench.io.outputs().find((output) => output.name === name).value;
}
