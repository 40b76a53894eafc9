import { findCircle } from '../formula/circles';
import { namesIn } from '../formula/names';
import { formulaProblem } from '../formula/parse';
import { profileProblems } from '../profiles/problems';
import { acts, canTrip } from './alarm-state';
import { channelsOf } from './channels';
import type { BenchConfig } from './config';
import { roleOf, type LineRole } from './protocols';
import { tableProblem } from './scaling';

/** One message for each item whose key an earlier item already has. */
function clashes<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
  say: (first: Item, second: Item) => string,
): string[] {
  const seen = new Map<string, Item>();
  return items.flatMap((item) => {
    const key = keyOf(item);
    if (key === undefined) return [];
    const first = seen.get(JSON.stringify(key));
    seen.set(JSON.stringify(key), first ?? item);
    return first ? [say(first, item)] : [];
  });
}

function duplicateProblems(config: BenchConfig): string[] {
  const { lines, modules, inputs, computed = [], outputs, axes, positions } = config;
  const named: [string, readonly { name: string }[]][] = Object.entries({
    lines,
    inputs,
    'computed channels': computed,
    outputs,
    axes,
    positions,
  });
  return [
    ...named.flatMap(([what, items]) =>
      clashes(
        items,
        (item) => item.name,
        (item) => `two ${what} are named "${item.name}"`,
      ),
    ),
    ...clashes(
      lines,
      (line) => line.endpoint,
      (a, b) => `the lines "${a.name}" and "${b.name}" both use ${a.endpoint}`,
    ),
    ...clashes(
      modules,
      (m) => [m.line, m.address],
      (m) => `module ${m.address} on "${m.line}" is listed twice`,
    ),
    ...clashes(
      outputs,
      (o) => [o.line, o.address, o.channel],
      (a, b) => `"${a.name}" and "${b.name}" are the same output`,
    ),
    ...clashes(
      axes,
      (a) => [a.line, a.address, a.axis ?? 1],
      (a, b) => `"${a.name}" and "${b.name}" are the same axis`,
    ),
    ...clashes(
      axes,
      (axis) => axis.role,
      (a, b) => `"${a.name}" and "${b.name}" both have the role ${a.role}`,
    ),
  ];
}

function lineProblems({ lines, modules, inputs, outputs, axes }: BenchConfig): string[] {
  const protocols = new Map(lines.map((line) => [line.name, line.protocol]));
  const check = (who: string, line: string, role: LineRole): string[] => {
    const protocol = protocols.get(line);
    if (!protocol) return [`${who} is on the line "${line}", which the bench does not have`];
    if (roleOf(protocol) === role) return [];
    return [
      `${who} needs a line of ${role === 'io' ? 'inputs and outputs' : 'stages'}, but "${line}" is ${protocol}`,
    ];
  };
  return [
    ...modules.flatMap(({ address, line }) => check(`module ${address}`, line, 'io')),
    ...[...inputs, ...outputs].flatMap(({ name, line }) => check(`"${name}"`, line, 'io')),
    ...axes.flatMap(({ name, line }) => check(`"${name}"`, line, 'motion')),
  ];
}

function scaleProblems({ inputs }: BenchConfig): string[] {
  return inputs.flatMap(({ name, scale }) => {
    if (scale?.gain === 0) return `the gain of "${name}" is zero, so it would always show the same number`;
    const problem = scale?.table && tableProblem(scale.table);
    return problem ? `the table of "${name}" is out of order: ${problem}` : [];
  });
}

function alarmProblems(config: BenchConfig): string[] {
  const outputNames = new Set(config.outputs.map(({ name }) => name));
  return channelsOf(config).flatMap(({ name, alarm }) => {
    const { low = -Infinity, high = Infinity, set } = alarm ?? {};
    return [
      low >= high && `the low alarm limit of "${name}" is not below the high one`,
      acts(alarm) && !canTrip(alarm) && `the alarm on "${name}" has no limit, so it could never trip`,
      set &&
        !outputNames.has(set.output) &&
        `the alarm on "${name}" sets "${set.output}", which is not an output`,
    ].filter((problem) => typeof problem === 'string');
  });
}

function computedProblems(config: BenchConfig): string[] {
  const { inputs, computed = [] } = config;
  const known = new Set(channelsOf(config).map(({ name }) => name));
  const circle = findCircle(computed);
  const problems = computed.flatMap(({ name, formula }) => {
    if (inputs.some((input) => input.name === name))
      return `an input and a computed channel are both named "${name}"`;
    const mistake = formulaProblem(formula);
    if (mistake) {
      const words = mistake.message.replace(/\.$/, '');
      return `the formula of "${name}" has a mistake at character ${mistake.start + 1} (${words})`;
    }
    const used = namesIn(formula);
    if (used.length === 0) return `the formula of "${name}" uses no channel`;
    const unknown = used.filter((source) => !known.has(source));
    return unknown.map((source) => `the formula of "${name}" needs a channel named "${source}"`);
  });
  const inCircle = circle?.map((name) => `"${name}"`).join(' uses ');
  return inCircle ? [...problems, `the formulas go round in a circle (${inCircle})`] : problems;
}

/** What is wrong between a bench's parts, each of which is valid alone. */
export function benchProblems(config: BenchConfig): string[] {
  return [
    duplicateProblems,
    lineProblems,
    profileProblems,
    scaleProblems,
    alarmProblems,
    computedProblems,
  ].flatMap((find) => find(config));
}
