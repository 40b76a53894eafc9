import { BenchlineError } from '../errors';
import type { AxisConfig } from './axis-config';
import type { ChannelConfig } from './channels';
import type { BenchConfig, LineConfig } from './config';
import type { AlarmConfig, OutputConfig } from './io-config';

export interface DevicePlace {
  line: string;
  address: number;
}

export function isAt(item: DevicePlace, { line, address }: DevicePlace): boolean {
  return item.line === line && item.address === address;
}

type OnLine = Pick<BenchConfig, 'modules' | 'inputs' | 'outputs' | 'axes'>;

/** Applies one change to each of the lists whose items are on a line. */
export function mapPlaced(
  config: BenchConfig,
  change: <Item extends DevicePlace>(items: Item[]) => Item[],
): OnLine {
  const { modules, inputs, outputs, axes } = config;
  return { modules: change(modules), inputs: change(inputs), outputs: change(outputs), axes: change(axes) };
}

export function replaceLine(config: BenchConfig, name: string, next: LineConfig): BenchConfig {
  return {
    ...config,
    ...mapPlaced(config, (items) =>
      items.map((item) => (item.line === name ? { ...item, line: next.name } : item)),
    ),
    lines: config.lines.map((line) => (line.name === name ? next : line)),
  };
}

export function removeLine(config: BenchConfig, name: string): BenchConfig {
  const kept = config.axes.filter(({ line }) => line !== name);
  return {
    ...replaceAxes(config, new Map(kept.map((axis) => [axis.name, axis]))),
    ...mapPlaced(config, (items) => items.filter(({ line }) => line !== name)),
    lines: config.lines.filter((line) => line.name !== name),
  };
}

export function removeModule(config: BenchConfig, place: DevicePlace): BenchConfig {
  return { ...config, ...mapPlaced(config, (items) => items.filter((item) => !isAt(item, place))) };
}

/** `next` maps each old name to what takes its place, all at once, so two names may swap. The rest are removed. */
export function replaceAxes(config: BenchConfig, next: ReadonlyMap<string, AxisConfig>): BenchConfig {
  const positions = config.positions.map(({ name, axes }) => {
    const kept = axes.flatMap(({ axis, position }) => {
      const renamed = next.get(axis)?.name;
      return renamed === undefined ? [] : [{ axis: renamed, position }];
    });
    return { name, axes: kept };
  });
  return { ...config, axes: [...next.values()], positions: positions.filter(({ axes }) => axes.length > 0) };
}

/** An alarm follows its output, whatever that is now called. */
export function replaceOutputs(config: BenchConfig, outputs: OutputConfig[]): BenchConfig {
  const follow = <Channel extends ChannelConfig>(input: Channel): Channel => {
    const set = input.alarm?.set;
    const was = config.outputs.find(({ name }) => name === set?.output);
    const now = was && outputs.find((output) => isAt(output, was) && output.channel === was.channel);
    if (!set) return input;
    if (now) return { ...input, alarm: { ...input.alarm, set: { ...set, output: now.name } } };
    throw new BenchlineError(
      'invalid-input',
      `The alarm on "${input.name}" sets "${set.output}", so that must keep a name. Change the alarm first.`,
    );
  };
  return { ...config, outputs, inputs: config.inputs.map(follow), computed: config.computed?.map(follow) };
}

/** For an input or a computed channel. */
export function setAlarm(config: BenchConfig, name: string, alarm: AlarmConfig | undefined): BenchConfig {
  const set = <Channel extends ChannelConfig>(channel: Channel): Channel =>
    channel.name === name ? { ...channel, alarm } : channel;
  return { ...config, inputs: config.inputs.map(set), computed: config.computed?.map(set) };
}

/** The straight line through two readings and what they should show. Undefined when they do not define one. */
export function twoPointScale(
  [readingA, shownA]: [number, number],
  [readingB, shownB]: [number, number],
): { gain: number; offset: number } | undefined {
  const gain = (shownB - shownA) / (readingB - readingA);
  return Number.isFinite(gain) && gain !== 0 ? { gain, offset: shownA - gain * readingA } : undefined;
}
