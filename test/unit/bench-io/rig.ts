import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { closeAfterTest } from '../../support/wires';
import { simulatedLine } from '../dcon/rig';

export const at = (address, channel, name, more = {}) => ({ name, line: 'daq', address, channel, ...more });

export function benchFile(parts, baud = 115200) {
  const lines = [{ name: 'daq', endpoint: 'rs485', protocol: 'dcon', baud }];
  return { format: 'benchline-bench', version: 1, lines, ...parts };
}

/** Opens a bench on simulated lines, and collects what it reports. */
export async function openBench(rig, parts, otherWires = []) {
  const ports = simulatedPorts([rig.wire, ...otherWires]);
  const bench = closeAfterTest(
    new Bench(parseBench(benchFile(parts, rig.wire.baud), 'test'), { clock: rig.clock, ports }),
  );
  const [events, readings] = [[], []];
  bench.events.on((event) => events.push(event));
  bench.io.readings.on((batch) => readings.push(...batch));
  await bench.connect();
  return { bench, io: bench.io, events, readings };
}

/** Voltages at address 1, relays with inputs at 2, and an analog output at 3. */
export async function standardBench(parts = {}, prepare = () => {}) {
  const rig = simulatedLine();
  const modules = {
    adc: rig.line.analogInput('7017', { address: 1 }),
    relays: rig.line.digital('7060', { address: 2 }),
    dac: rig.line.analogOutput('7024', { address: 3 }),
  };
  modules.adc.setSource(0, () => 1.5);
  modules.adc.setSource(2, () => 4);
  prepare({ ...rig, ...modules });
  const config = {
    inputs: [
      at(1, 0, 'light'),
      at(1, 2, 'pressure', { scale: { gain: 20, offset: 1, unit: 'kPa' } }),
      at(2, 1, 'door'),
    ],
    outputs: [at(2, 3, 'valve', { safe: false }), at(2, 0, 'lamp'), at(3, 1, 'heater', { safe: 0 })],
    ...parts,
  };
  return { ...rig, ...modules, config, ...(await openBench(rig, config)) };
}

export const valuesOf = (readings) => readings.map(({ value, reason }) => value ?? reason);
export const stateOf = (io, name) => io.outputs().find((output) => output.name === name);
