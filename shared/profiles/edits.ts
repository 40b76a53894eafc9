// How adding a device, or changing its profile, changes a bench.

import type { BenchConfig, LineConfig } from '../bench/config';
import { isAt, mapPlaced, type DevicePlace } from '../bench/edits';
import { uniqueNames } from '../bench/names';
import { PROTOCOL_INFO, PROTOCOL_LABELS } from '../bench/protocols';
import { BenchlineError } from '../errors';
import { BUILT_IN_PROFILES, findProfile } from './catalogue';
import { profileAt } from './problems';
import { inputKind, outputKind, type Profile } from './profile';

export type ChannelList = 'inputs' | 'outputs';
/** For each channel of a profile, the number that it had before the edit. Undefined for a new one. */
export type Origins = Record<ChannelList, readonly (number | undefined)[]>;

const refuse = (message: string): never => {
  throw new BenchlineError('invalid-input', message);
};

/** Whatever the order of their keys. */
function isSame(a: unknown, b: unknown): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => x.localeCompare(y)))
      : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

export function freeProfileName({ profiles = [] }: BenchConfig, wanted: string): string {
  return uniqueNames([...profiles, ...BUILT_IN_PROFILES].map(({ name }) => name))(wanted);
}

/** A profile from elsewhere, under a name that means nothing else on this bench. */
export function adoptable(config: BenchConfig, profile: Profile): Profile {
  const known = findProfile(config.profiles, profile.name);
  return !known || isSame(known, profile)
    ? profile
    : { ...profile, name: freeProfileName(config, profile.name) };
}

function withProfile(config: BenchConfig, profile: Profile): BenchConfig {
  const known = findProfile(config.profiles, profile.name);
  if (!known) return { ...config, profiles: [...(config.profiles ?? []), profile] };
  return isSame(known, profile)
    ? config
    : refuse(`Another profile is named "${profile.name}". Choose another name.`);
}

function assertFree(config: BenchConfig, place: DevicePlace): void {
  if (config.modules.some((module) => isAt(module, place)))
    refuse(`The line "${place.line}" already has a device at address ${place.address}.`);
}

/** `line` is one of the bench's, or else is added. */
export function addDevice(
  config: BenchConfig,
  line: LineConfig,
  address: number,
  profile: Profile,
): BenchConfig {
  const isNew = !config.lines.some(({ name }) => name === line.name);
  const isOtherProtocol = PROTOCOL_INFO[line.protocol].profileKind !== profile.protocol;
  const hasItsInstrument =
    !isNew && profile.protocol === 'text' && profileAt(config, { line: line.name, address });
  if (isOtherProtocol || hasItsInstrument)
    refuse(
      `${line.endpoint} belongs to the line "${line.name}" (${PROTOCOL_LABELS[line.protocol]}). Choose another port, or remove that line.`,
    );
  assertFree(config, { line: line.name, address });
  return {
    ...withProfile(config, profile),
    lines: isNew ? [...config.lines, line] : config.lines,
    modules: [...config.modules, { line: line.name, address, profile: profile.name }],
  };
}

/** Its channels keep their names. This changes nothing in the device. */
export function moveDevice(config: BenchConfig, place: DevicePlace, address: number): BenchConfig {
  if (address === place.address) return config;
  assertFree(config, { ...place, address });
  return {
    ...config,
    ...mapPlaced(config, (items) => items.map((item) => (isAt(item, place) ? { ...item, address } : item))),
  };
}

/** Between two profiles, only a label says that a channel is the same one. */
export function originsByLabel(before: Profile | undefined, next: Profile): Origins {
  const of = (list: ChannelList) =>
    next[list].map(({ label }, index) => {
      const labels = before?.[list].map((channel) => channel.label) ?? [];
      const origin = labels[index] === label ? index : labels.indexOf(label);
      return origin < 0 ? undefined : origin;
    });
  return { inputs: of('inputs'), outputs: of('outputs') };
}

export interface ProfileChange {
  place: DevicePlace;
  profile: Profile;
  origins: Origins;
  /** The device's present profile is one of the bench's own, and is changed for every device that has it. */
  inPlace: boolean;
}

function devicesChanged(
  config: BenchConfig,
  { place, inPlace }: ProfileChange,
): (item: DevicePlace) => boolean {
  const before = profileAt(config, place);
  return (item) => isAt(item, place) || (inPlace && profileAt(config, item) === before);
}

/** The named channels that the change would read, set or scale in another way. */
export function namesWithNewMeaning(config: BenchConfig, change: ProfileChange): string[] {
  const { place, profile, origins } = change;
  const before = profileAt(config, place);
  const meaning = (of: Profile | undefined, list: ChannelList, index: number): unknown => [
    { ...of?.[list][index], label: undefined, range: undefined, missing: undefined },
    of?.protocol === 'modbus' ? of.ranges : of?.decimalComma,
  ];
  return (['inputs', 'outputs'] as const).flatMap((list) =>
    config[list]
      .filter(devicesChanged(config, change))
      .filter(({ channel }) => {
        const index = origins[list].indexOf(channel);
        return index >= 0 && !isSame(meaning(before, list, channel), meaning(profile, list, index));
      })
      .map(({ name }) => name),
  );
}

/** Each name stays with its channel, wherever in the profile that now is. */
export function changeProfile(config: BenchConfig, change: ProfileChange): BenchConfig {
  const { place, profile, origins, inPlace } = change;
  const before = profileAt(config, place);
  const isChanged = devicesChanged(config, change);
  const kindOf = (of: Profile | undefined, list: ChannelList, index: number) =>
    list === 'inputs' ? of?.inputs.map(inputKind)[index] : of?.outputs.map(outputKind)[index];
  const follow = <Named extends DevicePlace & { name: string; channel: number }>(
    list: ChannelList,
    named: Named,
  ): Named => {
    if (!isChanged(named)) return named;
    const channel = origins[list].indexOf(named.channel);
    if (channel >= 0 && kindOf(before, list, named.channel) === kindOf(profile, list, channel))
      return { ...named, channel };
    const fate =
      channel < 0 ? 'the profile would no longer have' : 'would change between a number and on/off';
    return refuse(
      `"${named.name}" is the channel "${before?.[list][named.channel]?.label}", which ${fate}. Keep that channel, or first clear its name under Name channels.`,
    );
  };
  const profiles = config.profiles?.filter((own) => !inPlace || own !== before);
  return {
    ...withProfile({ ...config, profiles }, profile),
    modules: config.modules.map((module) =>
      isChanged(module) ? { ...module, profile: profile.name } : module,
    ),
    inputs: config.inputs.map((input) => follow('inputs', input)),
    outputs: config.outputs.map((output) => follow('outputs', output)),
  };
}
