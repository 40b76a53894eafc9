import { usersOf, type ChannelConfig } from '../bench/channels';
import type { BenchConfig } from '../bench/config';
import { isAt, mapPlaced, type DevicePlace } from '../bench/edits';
import type { InputConfig, ModuleConfig, OutputConfig } from '../bench/io-config';
import { tidy } from '../formula/functions';
import { findModel, findRange } from './models';
import type { RangeSpec } from './ranges';
import { unitOf, type ModuleSettings } from './settings';
import type { ModuleSheet } from './sheet';

const PER_VOLT = new Map([
  ['V', 1],
  ['mV', 1000],
]);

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

/** `users` are the computed channels that are worked out from it. */
function followInput(
  input: InputConfig,
  from: string,
  to: string,
  users: string[],
  notes: string[],
): InputConfig {
  const { name, scale, alarm } = input;
  const factor = (PER_VOLT.get(to) ?? NaN) / (PER_VOLT.get(from) ?? NaN);
  const times = (limit: number | undefined) => limit && tidy(limit * factor);
  const hasLimits = alarm?.low !== undefined || alarm?.high !== undefined;
  if (from === to) return input;
  const formulas = `the formula of ${users.map((user) => `"${user}"`).join(', ')}`;
  if (users.length > 0 && Number.isNaN(factor))
    notes.push(`Correct ${formulas}, and any alarm on it: it will get "${name}" in ${to}.`);
  else if (users.length > 0 && !scale) {
    notes.push(`"${name}" goes from ${from} to ${to}, and is still shown in ${from} for ${formulas}.`);
    return { ...input, scale: { gain: 1 / factor, unit: from, from: to } };
  }
  if (!scale && !hasLimits) return input;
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

  const followAlarm = <Channel extends ChannelConfig>(channel: Channel): Channel => {
    const set = channel.alarm?.set;
    const output = config.outputs.find(({ name }) => name === set?.output);
    if (stillFits(output, set?.value)) return channel;
    notes.push(
      `The alarm on "${channel.name}" no longer sets "${set?.output}", since its value was for the old range.`,
    );
    return { ...channel, alarm: { ...channel.alarm, set: undefined } };
  };

  const inputs = config.inputs.map((input) => {
    const from = units.inputs.get(input.name);
    const to = unitOf(rangeOf(input), format);
    return followAlarm(from && to ? followInput(input, from, to, usersOf(config, input.name), notes) : input);
  });
  const computed = config.computed?.map(followAlarm);
  const outputs = config.outputs.map((output) => {
    if (stillFits(output, output.safe)) return output;
    notes.push(`"${output.name}" loses its safe value, which was for the old range.`);
    return { ...output, safe: undefined };
  });
  return { config: { ...config, inputs, computed, outputs }, notes };
}
