import { mapNames } from '../formula/names';
import { channelsOf, withSources } from './channels';
import type { BenchConfig } from './config';
import { isAt } from './edits';
import type { InputConfig } from './io-config';
import { renamesBetween, type Renames } from './renames';
import type { ActivityInfo } from './state';
import { samePortsAndPaths, sameWiring } from './wiring';

/** What an edit does to the channels and outputs that were there. All names are the old ones. */
export interface ChannelEdit {
  renames: Renames;
  /** Channels that are gone, or whose numbers mean something else now, with those worked out from them. */
  changed: ReadonlySet<string>;
  /** Outputs that are gone, or are now another one. */
  lostOutputs: ReadonlySet<string>;
}

function meaningOf({ modules, profiles }: BenchConfig, input: InputConfig): string {
  const { line, address, channel, kind, scale } = input;
  const { model, profile } = modules.find((module) => isAt(module, input)) ?? {};
  const device = [model, profile, profiles?.find(({ name }) => name === profile)?.inputs[channel]];
  const scaling = scale && [scale.gain, scale.offset ?? 0, scale.table, scale.unit, scale.from];
  return JSON.stringify([line, address, channel, kind, scaling, device]);
}

/** What each name of `before` is called in `after`, or undefined where another has taken its name. */
const successor =
  (renames: ReadonlyMap<string, string>) =>
  (name: string): string | undefined =>
    renames.get(name) ?? ([...renames.values()].includes(name) ? undefined : name);

export function channelEdit(before: BenchConfig, after: BenchConfig): ChannelEdit {
  const renames = renamesBetween(before, after);
  const channelNow = successor(renames.channels);
  const inputs = new Map(after.inputs.map((input) => [input.name, meaningOf(after, input)]));
  const changedInputs = before.inputs.filter(
    (input) => inputs.get(channelNow(input.name) ?? '') !== meaningOf(before, input),
  );
  const changedComputed = (before.computed ?? []).filter(({ name, formula, unit = '' }) => {
    const now = after.computed?.find((channel) => channel.name === channelNow(name));
    return (
      now?.formula !== mapNames(formula, (used) => channelNow(used) ?? used) || (now.unit ?? '') !== unit
    );
  });
  const direct = new Set([...changedInputs, ...changedComputed].map(({ name }) => name));
  const changed = channelsOf(before)
    .map(({ name }) => name)
    .filter((name) => direct.size > 0 && [...withSources(before, [name])].some((used) => direct.has(used)));
  const outputNow = successor(renames.outputs);
  const lost = before.outputs.filter((was) => {
    const is = after.outputs.find(({ name }) => name === outputNow(was.name));
    return is?.line !== was.line || is.address !== was.address || is.channel !== was.channel;
  });
  return { renames, changed: new Set(changed), lostOutputs: new Set(lost.map(({ name }) => name)) };
}

/** Gives the new names to every formula that the edit itself left as it was. */
export function followRenames(before: BenchConfig, after: BenchConfig): BenchConfig {
  const { channels } = renamesBetween(before, after);
  if (channels.size === 0 || !after.computed) return after;
  const renamed = (name: string): string => channels.get(name) ?? name;
  const formulas = new Map(before.computed?.map(({ name, formula }) => [renamed(name), formula]));
  const computed = after.computed.map((channel) =>
    formulas.get(channel.name) === channel.formula
      ? { ...channel, formula: mapNames(channel.formula, renamed) }
      : channel,
  );
  return { ...after, computed };
}

const isRun = ({ kind }: ActivityInfo): boolean => kind !== 'manual';

/** Any recording, scan or sequence. An edit that opens the bench again has to wait for it. */
export function anyRun(activities: readonly ActivityInfo[]): ActivityInfo | undefined {
  return activities.find(isRun);
}

/** The run for which this channel must keep its name and its meaning. */
export function runReading(
  config: BenchConfig,
  activities: readonly ActivityInfo[],
  channel: string,
): ActivityInfo | undefined {
  return activities.find(
    (activity) => isRun(activity) && (!activity.inputs || withSources(config, activity.inputs).has(channel)),
  );
}

/** Why an edit has to wait, if it does. Every run stores what the outputs do, by name. */
export function editMustWait(
  before: BenchConfig,
  after: BenchConfig,
  activities: readonly ActivityInfo[],
): string | undefined {
  const running = anyRun(activities);
  if (!running) return undefined;
  if (!sameWiring(before, after)) return `The bench is in use by ${running.label}. Stop that first.`;
  // A recording may need its port corrected, and vouches for nothing.
  const driving = activities.find(({ kind }) => kind === 'scan' || kind === 'sequence');
  if (driving && !samePortsAndPaths(before, after))
    return `The bench is in use by ${driving.label}. Stop that first.`;
  const { renames, changed, lostOutputs } = channelEdit(before, after);
  const users = [
    ...[...renames.channels.keys(), ...changed].map((name) => ({
      name,
      run: runReading(before, activities, name),
    })),
    ...[...renames.outputs.keys(), ...lostOutputs].map((name) => ({ name, run: running })),
  ];
  const { name, run } = users.find((user) => user.run) ?? {};
  return run && `"${name}" is in use by ${run.label}. Stop that first.`;
}
