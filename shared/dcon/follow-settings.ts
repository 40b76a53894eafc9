import type { BenchConfig } from '../bench/config';
import { isAt, mapPlaced, type DevicePlace } from '../bench/edits';
import type { InputConfig, ModuleConfig, OutputConfig } from '../bench/io-config';
import { findModel, findRange } from './models';
import type { RangeSpec } from './ranges';
import { unitOf, type ModuleSettings } from './settings';
import type { ModuleSheet } from './sheet';

const PER_VOLT = new Map([
  ['V', 1],
  ['mV', 1000],
]);

const tidy = (value: number): number => Number(value.toPrecision(12));

/** Changes the module's entry, adding one if it has none. */
export function withModuleEntry(
  config: BenchConfig,
  place: DevicePlace,
  change: Partial<ModuleConfig>,
): BenchConfig {
  const { line, address } = place;
  const listed = config.modules.some((entry) => isAt(entry, place))
    ? config.modules
    : [...config.modules, { line, address }];
  return {
    ...config,
    modules: listed.map((entry) => (isAt(entry, place) ? { ...entry, ...change } : entry)),
  };
}

/** A module that was added while in INIT mode may have an entry at its stored address already. The two are merged. */
export function withAddress(config: BenchConfig, place: DevicePlace, address: number): BenchConfig {
  if (address === place.address) return config;
  const target = { ...place, address };
  const kept = config.modules.find((entry) => isAt(entry, target));
  const modules = config.modules.flatMap((entry) => {
    if (entry === kept && config.modules.some((other) => isAt(other, place))) return [];
    return isAt(entry, place) ? { ...kept, ...entry } : entry;
  });
  const moved = mapPlaced({ ...config, modules }, (items) =>
    items.map((item) => (isAt(item, place) ? { ...item, address } : item)),
  );
  return { ...config, ...moved };
}

function followInput(input: InputConfig, from: string, to: string, notes: string[]): InputConfig {
  const { name, scale, alarm } = input;
  const factor = (PER_VOLT.get(to) ?? NaN) / (PER_VOLT.get(from) ?? NaN);
  const times = (limit: number | undefined) => limit && tidy(limit * factor);
  const hasLimits = alarm?.low !== undefined || alarm?.high !== undefined;
  if (from === to || !(scale || hasLimits)) return input;
  if (Number.isNaN(factor)) {
    const lost = [scale && 'scaling', hasLimits && 'alarm limits'].filter(Boolean).join(' and ');
    notes.push(`"${name}" goes from ${from} to ${to}, and loses its ${lost}.`);
    return {
      ...input,
      scale: undefined,
      alarm: alarm && { ...alarm, low: undefined, high: undefined, hysteresis: undefined },
    };
  }
  notes.push(
    `"${name}" goes from ${from} to ${to}; its ${scale ? 'scaling is' : 'alarm limits are'} converted to match.`,
  );
  if (scale) return { ...input, scale: { ...scale, gain: tidy(scale.gain / factor), from: to } };
  return {
    ...input,
    alarm: {
      ...alarm,
      low: times(alarm?.low),
      high: times(alarm?.high),
      hysteresis: times(alarm?.hysteresis),
    },
  };
}

/** Scaling, alarm limits and safe values are numbers in a range's unit, and would be silently wrong under another. */
export function followRanges(
  config: BenchConfig,
  place: DevicePlace,
  { model: name = '', units }: ModuleSheet,
  { rangeCodes = [], format }: ModuleSettings,
): { config: BenchConfig; notes: string[] } {
  const model = findModel(name);
  const notes: string[] = [];
  const rangeOf = (item: InputConfig | OutputConfig): RangeSpec | undefined =>
    model && model.kind !== 'digital' && isAt(item, place)
      ? findRange(model, rangeCodes[item.channel] ?? NaN)
      : undefined;
  const stillFits = (output: OutputConfig | undefined, value: boolean | number | undefined): boolean => {
    const range = output && rangeOf(output);
    if (!range || typeof value !== 'number') return true;
    return (
      (units.outputs.get(output.name) ?? range.unit) === range.unit &&
      value >= range.low &&
      value <= range.high
    );
  };

  const inputs = config.inputs.map((before) => {
    const [from, to] = [units.inputs.get(before.name), unitOf(rangeOf(before), format)];
    const input = from && to ? followInput(before, from, to, notes) : before;
    const set = input.alarm?.set;
    if (
      stillFits(
        config.outputs.find(({ name }) => name === set?.output),
        set?.value,
      )
    )
      return input;
    notes.push(
      `The alarm on "${input.name}" no longer sets "${set?.output}", since its value was for the old range.`,
    );
    return { ...input, alarm: { ...input.alarm, set: undefined } };
  });
  const outputs = config.outputs.map((output) => {
    if (stillFits(output, output.safe)) return output;
    notes.push(`"${output.name}" loses its safe value, which was for the old range.`);
    return { ...output, safe: undefined };
  });
  return { config: { ...config, inputs, outputs }, notes };
}
