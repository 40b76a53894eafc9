import type { BenchConfig } from './config';

function wiringOf({ lines, modules, inputs, outputs, axes, simulated, products }: BenchConfig): string {
  return JSON.stringify([
    simulated,
    products,
    lines.map(({ name, protocol }) => [name, protocol]),
    modules.map(({ line, address, model, checksum }) => [line, address, model, checksum]),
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

/** The part of a bench that is on these lines. */
export function onlyLines(config: BenchConfig, names: readonly string[]): BenchConfig {
  const keep = <Item extends { line: string }>(items: Item[]): Item[] =>
    items.filter(({ line }) => names.includes(line));
  return {
    ...config,
    lines: config.lines.filter(({ name }) => names.includes(name)),
    modules: keep(config.modules),
    inputs: keep(config.inputs),
    outputs: keep(config.outputs),
    axes: keep(config.axes),
  };
}
