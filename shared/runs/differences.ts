import type { AxisConfig } from '../bench/axis-config';
import { inputsBehind, usersOf, withSources } from '../bench/channels';
import type { BenchConfig, LineConfig } from '../bench/config';
import { deviceWords } from '../bench/device-words';
import { isAt, type DevicePlace } from '../bench/edits';
import type { InputConfig, OutputConfig } from '../bench/io-config';
import { PROTOCOL_INFO } from '../bench/protocols';
import { convertLimits, scalingWords } from '../bench/scaling';
import type { DeviceRecord } from '../bench/state';
import { formatNumber } from '../numbers';
import type { RunDetails } from './records';

/** How the open bench differs from the one that made a run, in what that run depends on. In words. */
export interface BenchDifferences {
  /** These can be undone with `withScalingOf`. */
  scaling: string[];
  other: string[];
}

export interface PresentBench {
  config: BenchConfig;
  devices: DeviceRecord[];
  simulated: boolean;
}

const ROLE_WORDS = { x: 'The X axis', y: 'The Y axis', focus: 'The focus axis' };

/** One sentence, or none when nothing has changed. */
function compare(what: string, was: string, is = 'missing'): string[] {
  return was === is ? [] : [`${what} was ${was}, and is now ${is}.`];
}

function scalingChange(was: InputConfig, is: InputConfig): string[] {
  const inWords = compare(`"${was.name}"`, scalingWords(was), scalingWords(is));
  const sameTable = JSON.stringify(was.scale?.table) === JSON.stringify(is.scale?.table);
  return inWords.length > 0 || sameTable
    ? inWords
    : [`The table that scales "${was.name}" has other points.`];
}

/** With the run's scaling back, a formula that was written since then gets its numbers in another unit. */
function strandedFormulas(run: RunDetails, config: BenchConfig, was: InputConfig): string[] {
  const is = config.inputs.find(({ name }) => name === was.name);
  if (!is || is.scale?.unit === was.scale?.unit) return [];
  const formulaOf = ({ computed }: BenchConfig, user: string) =>
    computed?.find(({ name }) => name === user)?.formula;
  const unitOf = ({ scale }: InputConfig): string => (scale ? `in ${scale.unit || 'no unit'}` : 'unscaled');
  return usersOf(config, was.name)
    .filter((user) => formulaOf(config, user) !== formulaOf(run.bench, user))
    .map(
      (user) =>
        `The formula of "${user}" takes "${was.name}" ${unitOf(is)}, and would get it ${unitOf(was)}. Neither it nor its alarm is converted.`,
    );
}

const channelNamesOf = ({ channels }: RunDetails): string[] => channels.map(({ name }) => name);

/** With those that its computed channels are worked out from. */
function inputsOf(run: RunDetails): InputConfig[] {
  return inputsBehind(run.bench, channelNamesOf(run));
}

/** The texts that a recipe holds under these keys, at any depth: a sequence has loops, and scans of its own. */
function namedIn(recipe: unknown, keys: readonly string[]): Set<unknown> {
  const found = new Set<unknown>();
  const visit = (value: unknown, key = ''): void => {
    if (typeof value === 'string' && keys.includes(key)) found.add(value);
    else if (Array.isArray(value)) for (const item of value) visit(item, key);
    else if (value && typeof value === 'object')
      for (const [inner, item] of Object.entries(value)) visit(item, inner);
  };
  visit(recipe);
  return found;
}

function outputsOf({ bench, recipe }: RunDetails): OutputConfig[] {
  const named = namedIn(recipe, ['output', 'benchOutput']);
  return bench.outputs.filter(({ name }) => named.has(name));
}

/** A scan finds its axes by their roles, and a sequence by their names. */
function axesOf({ bench, recipe, kind, places = [] }: RunDetails): { was: AxisConfig; byRole: boolean }[] {
  const named = namedIn(recipe, ['axis', 'axes', 'format']);
  const scans = kind === 'scan' || named.has('benchline-protocol');
  return bench.axes.flatMap((was) => {
    const isIdleFocus = was.role === 'focus' && kind === 'scan' && !places.includes('zMm');
    const byRole = scans && was.role !== undefined && !isIdleFocus;
    return byRole || named.has(was.name) ? { was, byRole } : [];
  });
}

function wiringWords({ line, address, channel, kind }: OutputConfig & Pick<InputConfig, 'kind'>): string {
  return `${kind === 'counter' ? 'counter' : 'channel'} ${channel} of module ${address} on "${line}"`;
}

function axisWords({ line, address, axis = 1, stepSize, approachMm }: AxisConfig): string {
  const step = stepSize && `, with a full step of ${formatNumber(stepSize.perFullStep)} ${stepSize.unit}`;
  const approach = approachMm && `, with a one-way approach of ${formatNumber(approachMm)} mm`;
  return `axis ${axis} of device ${address} on "${line}"${step ?? ''}${approach ?? ''}`;
}

function channelChanges(run: RunDetails, config: BenchConfig): string[] {
  const used = withSources(run.bench, channelNamesOf(run));
  const formulaWords = ({ formula, unit }: { formula: string; unit?: string }): string =>
    `computed as ${formula}${unit ? `, in ${unit}` : ''}`;
  const wordsFor = ({ inputs, computed = [] }: BenchConfig, name: string): string | undefined => {
    const input = inputs.find((each) => each.name === name);
    const formula = computed.find((each) => each.name === name);
    return input ? wiringWords(input) : formula && formulaWords(formula);
  };
  return [...used].flatMap((name) => {
    const was = wordsFor(run.bench, name);
    return was ? compare(`"${name}"`, was, wordsFor(config, name)) : [];
  });
}

/** A port's name may change for the same adapter. It may not become that of another of the run's lines. */
function lineChanges(was: LineConfig, before: BenchConfig, { lines }: BenchConfig): string[] {
  const is = lines.find(({ name }) => name === was.name);
  if (!is) return [];
  const what = `The line "${was.name}"`;
  if (was.protocol !== is.protocol)
    return compare(what, PROTOCOL_INFO[was.protocol].label, PROTOCOL_INFO[is.protocol].label);
  if (was.serialNumber && is.serialNumber)
    return compare(what, `on the adapter ${was.serialNumber}`, `on the adapter ${is.serialNumber}`);
  const other = before.lines.find((line) => line !== was && line.endpoint === is.endpoint);
  return other ? compare(what, `on ${was.endpoint}`, `on ${is.endpoint}, where "${other.name}" was`) : [];
}

/** What the bench says about the device at this place, which decides what its numbers mean. */
function descriptionOf(config: BenchConfig, place: DevicePlace, model: string | undefined): string {
  const module = config.modules.find((entry) => isAt(entry, place));
  return JSON.stringify([
    module?.model,
    module?.profile,
    config.profiles?.find(({ name }) => name === module?.profile),
    config.products?.filter((product) => product.model === model) ?? [],
  ]);
}

function deviceChanges(run: RunDetails, present: PresentBench, place: DevicePlace): string[] {
  const [was, is] = [run.devices, present.devices].map((devices) =>
    devices.find((device) => isAt(device, place)),
  );
  const what = `Device ${place.address} on "${place.line}"`;
  const changed = was ? compare(what, deviceWords(was), is && deviceWords(is)) : [];
  if (changed.length > 0) return changed;
  const [before, now] = [run.bench, present.config].map((config) => descriptionOf(config, place, was?.model));
  return before === now ? [] : [`${what} is now described by another model, profile or step size.`];
}

export function benchDifferences(run: RunDetails, present: PresentBench): BenchDifferences {
  const { config, simulated } = present;
  const kindOf = (isSimulated: boolean): string => (isSimulated ? 'simulated' : 'real');
  const inputs = inputsOf(run);
  const outputs = outputsOf(run);
  const axes = axesOf(run);
  const places: DevicePlace[] = [...inputs, ...outputs, ...axes.map(({ was }) => was)];
  const hardware = [
    ...run.bench.lines
      .filter(({ name }) => places.some(({ line }) => line === name))
      .flatMap((line) => lineChanges(line, run.bench, config)),
    ...places.flatMap((place) => deviceChanges(run, present, place)),
  ];
  const other = [
    ...compare('The bench', kindOf(run.simulated), kindOf(simulated)),
    ...channelChanges(run, config),
    ...outputs.flatMap((was) => {
      const is = config.outputs.find(({ name }) => name === was.name);
      return compare(`"${was.name}"`, wiringWords(was), is && wiringWords(is));
    }),
    ...axes.flatMap(({ was, byRole }) => {
      const is = config.axes.find(({ name, role }) => (byRole ? role === was.role : name === was.name));
      const what = byRole && was.role ? ROLE_WORDS[was.role] : `"${was.name}"`;
      return compare(what, axisWords(was), is && axisWords(is));
    }),
    ...(run.simulated === simulated ? hardware : []),
    ...inputs.flatMap((was) => strandedFormulas(run, config, was)),
  ];
  const scaling = inputs.flatMap((was) => {
    const is = config.inputs.find(({ name }) => name === was.name);
    return is ? scalingChange(was, is) : [];
  });
  return { scaling, other: [...new Set(other)] };
}

/** Limits are in the scaled unit, so they are converted: the alarm must trip at the same signal as before. */
export function withScalingOf(run: RunDetails, config: BenchConfig): BenchConfig {
  const earlier = new Map(inputsOf(run).map((input) => [input.name, input]));
  const inputs = config.inputs.map((input) => {
    const was = earlier.get(input.name);
    if (!was || scalingChange(was, input).length === 0) return input;
    return {
      ...input,
      scale: was.scale,
      alarm: input.alarm && convertLimits(input.alarm, input.scale, was.scale),
    };
  });
  return { ...config, inputs };
}
