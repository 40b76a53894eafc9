import { acts } from './alarm-state';
import type { AxisConfig } from './axis-config';
import { channelsOf, inputsBehind } from './channels';
import type { BenchConfig, LineConfig } from './config';
import { mapPlaced, type DevicePlace } from './edits';

function wiringOf(config: BenchConfig): string {
  const { lines, modules, inputs, outputs, axes, simulated, products } = config;
  const placeOf = ({ line, address }: DevicePlace): string => JSON.stringify([line, address]);
  const drivers = modules.flatMap((module) => {
    const { model, profile, checksum, conversionHz } = module;
    const settings = [model, profile, checksum, conversionHz];
    return settings.every((setting) => setting === undefined) ? [] : [[placeOf(module), ...settings]];
  });
  return JSON.stringify([
    simulated,
    products,
    config.profiles,
    lines.map(({ name, protocol }) => [name, protocol]),
    [...new Set([...modules, ...inputs, ...outputs].map(placeOf))].sort(),
    drivers,
    axes.map(({ name, role, line, address, axis, stepSize, stepSizeFor }) => [
      name,
      role,
      line,
      address,
      axis,
      stepSize,
      stepSizeFor,
    ]),
  ]);
}

/** Whether both have the same lines, devices and axes, so that the open bench can take the other's channels. */
export function sameWiring(a: BenchConfig, b: BenchConfig): boolean {
  return wiringOf(a) === wiringOf(b);
}

/** Whether a line can stay open through this change. */
export function samePort(a: LineConfig, b: LineConfig | undefined): boolean {
  const keysInOneOrder = Object.keys({ ...a, ...b });
  const portOf = (line?: LineConfig): string => JSON.stringify({ ...line, name: undefined }, keysInOneOrder);
  return portOf(a) === portOf(b);
}

/** Of two benches with the same wiring: whether a plan that was checked on one takes the same ports and paths on the other. */
export function samePortsAndPaths(a: BenchConfig, b: BenchConfig): boolean {
  const pathsOf = ({ axes }: BenchConfig): string =>
    JSON.stringify(
      axes.map(({ travelHeight: height, approachMm }) => [height?.positionMm, height?.beyondMm, approachMm]),
    );
  return pathsOf(a) === pathsOf(b) && a.lines.every((line, index) => samePort(line, b.lines[index]));
}

/** Of two benches with the same wiring. */
export function axesWithOtherLimits(a: BenchConfig, b: BenchConfig): string[] {
  const limitsOf = (axis?: AxisConfig): string => JSON.stringify([axis?.limitsMm, axis?.limitsDeg]);
  return a.axes.filter((axis, index) => limitsOf(axis) !== limitsOf(b.axes[index])).map(({ name }) => name);
}

/** Whether an alarm that acts watches something on these lines, or sets or stops something there. */
function hasInterlockOn(config: BenchConfig, names: readonly string[]): boolean {
  return channelsOf(config).some(({ name, alarm }) => {
    const set = alarm?.stopAll
      ? [...config.outputs, ...config.axes]
      : config.outputs.filter((output) => output.name === alarm?.set?.output);
    return acts(alarm) && [...inputsBehind(config, [name]), ...set].some(({ line }) => names.includes(line));
  });
}

/** The part of a bench that is on these lines. An interlock there may need any other line, so then all of it. */
export function onlyLines(config: BenchConfig, names: readonly string[]): BenchConfig {
  if (hasInterlockOn(config, names)) return config;
  const isHere = ({ line }: DevicePlace): boolean => names.includes(line);
  return {
    ...config,
    ...mapPlaced(config, (items) => items.filter(isHere)),
    computed: config.computed?.filter(({ name }) => inputsBehind(config, [name]).every(isHere)),
    lines: config.lines.filter(({ name }) => names.includes(name)),
  };
}
