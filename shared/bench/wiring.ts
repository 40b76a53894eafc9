import type { AxisConfig } from './axis-config';
import type { BenchConfig } from './config';
import { mapPlaced } from './edits';

function wiringOf({ lines, modules, inputs, outputs, axes, simulated, products }: BenchConfig): string {
  return JSON.stringify([
    simulated,
    products,
    lines.map(({ name, protocol }) => [name, protocol]),
    modules.map(({ line, address, model, checksum, conversionHz }) => [
      line,
      address,
      model,
      checksum,
      conversionHz,
    ]),
    inputs.map(({ name, line, address, channel, kind, scale }) => [
      name,
      line,
      address,
      channel,
      kind,
      scale,
    ]),
    outputs.map(({ name, line, address, channel }) => [name, line, address, channel]),
    axes.map(({ name, role, line, address, axis, stepSize }) => [name, role, line, address, axis, stepSize]),
  ]);
}

/** Whether every name still means the same thing in the same unit, so that what is running can carry on. */
export function sameWiring(a: BenchConfig, b: BenchConfig): boolean {
  return wiringOf(a) === wiringOf(b);
}

/** Of two benches with the same wiring. */
export function axesWithOtherLimits(a: BenchConfig, b: BenchConfig): string[] {
  const limitsOf = (axis?: AxisConfig): string => JSON.stringify([axis?.limitsMm, axis?.limitsDeg]);
  return a.axes.filter((axis, index) => limitsOf(axis) !== limitsOf(b.axes[index])).map(({ name }) => name);
}

/** The part of a bench that is on these lines. An alarm there that acts may need any other line, so then all of it. */
export function onlyLines(config: BenchConfig, names: readonly string[]): BenchConfig {
  if (config.inputs.some(({ line, alarm }) => names.includes(line) && (alarm?.set ?? alarm?.stopAll)))
    return config;
  return {
    ...config,
    ...mapPlaced(config, (items) => items.filter(({ line }) => names.includes(line))),
    lines: config.lines.filter(({ name }) => names.includes(name)),
  };
}
