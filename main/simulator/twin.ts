import type { AxisState } from '../../shared/bench/axis-state';
import type { BenchConfig } from '../../shared/bench/config';
import { DEFAULT_BAUD } from '../../shared/bench/protocols';
import type { ModuleStatus } from '../../shared/bench/io-state';
import type { Clock } from '../clock';
import { SimulatedWire } from './wire';
import { twinModules } from './twin-modules';
import { twinProfiled } from './twin-profiled';
import { twinAsciiStages, twinAxis, twinBinaryStages } from './twin-stages';

/** A bench, and what its devices have said about themselves. */
export interface Original {
  config: BenchConfig;
  modules: readonly ModuleStatus[];
  axes: readonly AxisState[];
}

/** Simulated devices for every channel, output and axis of a bench, and the bench that leads to them. */
export function createTwin(
  clock: Clock,
  { config, modules, axes: states }: Original,
): { config: BenchConfig; wires: SimulatedWire[] } {
  const axes = config.axes.map((axis) =>
    twinAxis(axis, states.find(({ name }) => name === axis.name)?.description),
  );
  const lines = config.lines.map(({ name, protocol, baud = DEFAULT_BAUD[protocol] }, index) => ({
    name,
    protocol,
    baud,
    endpoint: `twin-${index + 1}`,
  }));
  const wires = lines.map(({ name, protocol, baud, endpoint }) => {
    const wire = new SimulatedWire(endpoint, clock, baud);
    const stages = axes.filter((axis) => axis.config.line === name);
    if (protocol === 'dcon') twinModules(wire, name, config, modules);
    else if (protocol === 'zaber-ascii') twinAsciiStages(wire, stages);
    else if (protocol === 'zaber-binary') twinBinaryStages(wire, stages);
    else twinProfiled(wire, { name, protocol }, config, modules);
    return wire;
  });
  const twin = {
    ...config,
    simulated: true,
    lines,
    modules: config.modules.map(({ line, address, pollHz, profile }) => ({ line, address, pollHz, profile })),
    // Signals that swing through their whole range would trip every alarm.
    inputs: config.inputs.map((input) => ({ ...input, alarm: undefined })),
    computed: config.computed?.map((channel) => ({ ...channel, alarm: undefined })),
    axes: axes.map((axis) => axis.config),
  };
  return { config: twin, wires };
}
