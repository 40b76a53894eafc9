import { countOf } from '../imported';
import { formatNumber } from '../numbers';
import { parseWell, rowName, wellName, type Well } from '../plate/wells';
import type { LabelChange } from './edits';
import { LabelIndex, sameText, withChanges } from './labels';
import { DILUTION_HEADING, listWells } from './map-check';
import type { PlateSetup } from './plate-state';
import type { Analysis, FitModel, WellChoice } from './settings';

// What the map editor does to a plate: it writes labels, and points the analysis at them.

export interface Arrangement {
  replicates: number;
  /** Where a well's replicates are. */
  lie: 'beside' | 'below';
  /** The way that a series, or the numbering of samples, goes. */
  runs: 'down' | 'along';
}

export type Series = { first: number; factor: number } | { listed: number[] };

export type Mark =
  | { role: 'blank' | 'positive' | 'negative' | 'empty' }
  | ({ role: 'standard'; series: Series; unit: string; fit: FitModel } & Arrangement)
  | ({ role: 'sample'; name: string; dilution: number } & Arrangement)
  | { role: 'label'; column: string; value: string };

export type Marked =
  { setup: PlateSetup; summary: string; problem?: undefined } | { problem: string; setup?: undefined };

export const SAMPLE_NAME = 'Sample';
const NAMES = {
  blank: 'Blank',
  standard: 'Standard',
  positive: 'Positive control',
  negative: 'Negative control',
};
const ROLE_HEADING = /^(type|role|content|(well|sample) ?type)$/i;
const ROLE_WORDS = {
  blank: /^(blanks?|blk)$/i,
  standard: /^(standards?|std)$/i,
  positive: /^(pos|positive)([ _-]?(control|ctrl))?$/i,
  negative: /^(neg|negative)([ _-]?(control|ctrl))?$/i,
};

/** The wells whose label says that they have this role. */
function choiceIn({ labels }: PlateSetup, role: keyof typeof ROLE_WORDS): WellChoice | undefined {
  const found = (labels?.columns ?? []).flatMap((label, at) => {
    const is = labels?.wells
      .map(({ values }) => values[at]?.trim() ?? '')
      .find((value) => ROLE_WORDS[role].test(value));
    return is === undefined ? [] : [{ label, is }];
  });
  return found.find(({ label }) => ROLE_HEADING.test(label)) ?? found[0];
}

/** The headings that marks go under: the analysis's, or else the map's own, or else new ones. */
export function headingsOf({
  labels,
  analysis,
}: PlateSetup): Record<'type' | 'name' | 'concentration' | 'dilution', string> {
  const index = new LabelIndex(labels);
  const heading = (used: string | undefined, like: RegExp, fresh: string): string =>
    used === undefined
      ? (index.columns.find((column) => like.test(column)) ?? fresh)
      : (index.columns[index.indexOf(used)] ?? used);
  return {
    type: heading(
      (analysis?.standards ?? analysis?.blank ?? analysis?.controls?.positive)?.label,
      ROLE_HEADING,
      'Type',
    ),
    name: heading(analysis?.groupBy, /^(sample[ _]?(id|name)?|name)$/i, 'Sample'),
    concentration: heading(analysis?.standards?.concentration, /^conc/i, 'Conc'),
    dilution: heading(analysis?.dilution, DILUTION_HEADING, 'Dilution'),
  };
}

/** A first analysis from what the plate map's own words say, for the user to check. */
export function suggestAnalysis({ labels }: PlateSetup, channel: string): Analysis {
  const { name, concentration, dilution } = headingsOf({ labels });
  const has = (column: string): string | undefined => (labels?.columns.includes(column) ? column : undefined);
  const [blank, standards, positive, negative] = (['blank', 'standard', 'positive', 'negative'] as const).map(
    (role) => choiceIn({ labels }, role),
  );
  return {
    channel,
    blank,
    standards: standards && has(concentration) ? { ...standards, concentration } : undefined,
    groupBy: has(name),
    dilution: has(dilution),
    controls: positive && negative && { positive, negative },
  };
}

/** Sets of replicates in their order, or why the wells do not divide into them. */
function replicateSets(names: readonly string[], { replicates, lie, runs }: Arrangement): Well[][] | string {
  const [line, place] = lie === 'beside' ? (['row', 'column'] as const) : (['column', 'row'] as const);
  const lines = new Map<number, Well[]>();
  for (const well of names
    .flatMap((name) => parseWell(name) ?? [])
    .sort((a, b) => a[line] - b[line] || a[place] - b[place]))
    lines.set(well[line], [...(lines.get(well[line]) ?? []), well]);
  const sets: { first: Well; wells: Well[] }[] = [];
  for (const [at, wells] of lines) {
    if (wells.length % replicates !== 0) {
      const where = line === 'row' ? `Row ${rowName(at)}` : `Column ${at + 1}`;
      return `${where} has ${countOf(wells.length, 'chosen well')}, which cannot make sets of ${replicates} replicates.`;
    }
    wells.forEach(
      (first, nth) =>
        nth % replicates === 0 && sets.push({ first, wells: wells.slice(nth, nth + replicates) }),
    );
  }
  const [major, minor] = runs === 'down' ? (['column', 'row'] as const) : (['row', 'column'] as const);
  return sets
    .sort(({ first: a }, { first: b }) => a[major] - b[major] || a[minor] - b[minor])
    .map(({ wells }) => wells);
}

/** Numbers go on from the highest elsewhere on the plate, so that two batches never pass for replicates. */
function lastNumber(setup: PlateSetup, chosen: readonly string[], stem: string): number {
  const index = new LabelIndex(setup.labels);
  const { name } = headingsOf(setup);
  const replaced = new Set(chosen);
  return index.wells.reduce((most, well) => {
    const [, before = '', number] = /^(.*) (\d{1,6})$/.exec(index.get(well, name)) ?? [];
    return number && sameText(before, stem) && !replaced.has(well) ? Math.max(most, Number(number)) : most;
  }, 0);
}

interface Entry {
  wells: readonly string[];
  name: string;
  concentration?: string;
  dilution?: string;
}

type RoleMark = Exclude<Mark, { role: 'label' }>;

function entriesOf(setup: PlateSetup, wells: readonly string[], mark: RoleMark): Entry[] | string {
  if (mark.role !== 'standard' && mark.role !== 'sample')
    return [{ wells, name: mark.role === 'empty' ? '' : NAMES[mark.role] }];
  const sets = replicateSets(wells, mark);
  if (typeof sets === 'string') return sets;
  const stem = mark.role === 'sample' ? mark.name : NAMES.standard;
  const last = lastNumber(setup, wells, stem);
  const isOwnName = mark.role === 'sample' && stem !== SAMPLE_NAME && sets.length === 1 && last === 0;
  const named = sets.map((set, nth) => ({
    wells: set.map(wellName),
    name: isOwnName ? stem : `${stem} ${last + nth + 1}`,
  }));
  if (mark.role === 'sample')
    return named.map((entry) => ({
      ...entry,
      dilution: mark.dilution === 1 ? '' : formatNumber(mark.dilution),
    }));
  const { series } = mark;
  const levels =
    'listed' in series
      ? series.listed
      : sets.map((_, nth) => Number((series.first / series.factor ** nth).toPrecision(7)));
  if (levels.length !== sets.length)
    return `The chosen wells hold ${countOf(sets.length, 'standard')}, but the list has ${countOf(levels.length, 'concentration')}.`;
  if (!levels.every(Number.isFinite)) return 'The series rises too steeply for so many standards.';
  return named.map((entry, nth) => ({ ...entry, concentration: formatNumber(levels[nth] ?? 0) }));
}

function summaryOf(entries: readonly Entry[]): string {
  const told = entries.map(({ wells, name, concentration, dilution }) => {
    const what = dilution ? `${name}, diluted ${dilution}-fold` : (concentration ?? name);
    return `${listWells(wells)} is ${what}`;
  });
  return (told.length > 3 ? [...told.slice(0, 2), '…', told.at(-1)] : told).join('; ');
}

/** The words for each role: those that the analysis or the map has already, so that old and new wells count alike. */
function choicesFor(setup: PlateSetup): Record<keyof typeof NAMES, WellChoice> {
  const { analysis } = setup;
  const label = headingsOf(setup).type;
  const choice = (role: keyof typeof NAMES, used: WellChoice | undefined): WellChoice =>
    used ?? choiceIn(setup, role) ?? { label, is: role };
  return {
    blank: choice('blank', analysis?.blank),
    standard: choice('standard', analysis?.standards),
    positive: choice('positive', analysis?.controls?.positive),
    negative: choice('negative', analysis?.controls?.negative),
  };
}

function analysisAfter(before: PlateSetup, after: PlateSetup, mark: RoleMark, channel: string): Analysis {
  const headings = headingsOf(before);
  const choices = choicesFor(before);
  const index = new LabelIndex(after.labels);
  const analysis = { ...(before.analysis ?? suggestAnalysis(after, channel)), groupBy: headings.name };
  const { blank, standard, positive, negative } = choices;
  if (mark.role === 'blank') return { ...analysis, blank };
  if (mark.role === 'standard') {
    const standards = { ...standard, concentration: headings.concentration, unit: mark.unit || undefined };
    return { ...analysis, standards, fit: mark.fit };
  }
  if (mark.role === 'sample')
    return mark.dilution === 1 ? analysis : { ...analysis, dilution: headings.dilution };
  const hasBoth = [positive, negative].every((choice) => index.wells.some((well) => index.is(well, choice)));
  return hasBoth ? { ...analysis, controls: { positive, negative } } : analysis;
}

/** Without a `channel`, as for a camera, only labels are written. */
export function markWells(
  setup: PlateSetup,
  wells: readonly string[],
  mark: Mark,
  channel: string | undefined,
): Marked {
  if (wells.length === 0) return { problem: 'Choose wells on the plate: click them, or drag over a block.' };
  const index = new LabelIndex(setup.labels);
  const spelt = (column: string): string => index.columns[index.indexOf(column)] ?? column;
  const withLabels = (changes: LabelChange[]): PlateSetup => ({
    ...setup,
    labels: withChanges(setup.labels, changes),
  });
  const set = (names: readonly string[], column: string, value = ''): LabelChange[] =>
    names.map((well) => ({ well, column: spelt(column), value }));
  if (mark.role === 'label') return { setup: withLabels(set(wells, mark.column, mark.value)), summary: '' };
  if (mark.role === 'empty')
    return { setup: withLabels(index.columns.flatMap((column) => set(wells, column))), summary: '' };
  const entries = entriesOf(setup, wells, mark);
  if (typeof entries === 'string') return { problem: entries };
  const [headings, choices] = [headingsOf(setup), choicesFor(setup)];
  const { label, is } = mark.role === 'sample' ? { label: headings.type, is: 'sample' } : choices[mark.role];
  // A role that a well had under another heading must not outlast the new one.
  const outdated = Object.values(choices).flatMap((choice) =>
    set(
      wells.filter((well) => index.is(well, choice)),
      choice.label,
    ),
  );
  const after = withLabels([
    ...outdated,
    ...set(wells, headings.type, is),
    ...entries.flatMap((entry) =>
      (['name', 'concentration', 'dilution'] as const).flatMap((key) =>
        set(entry.wells, headings[key], entry[key]),
      ),
    ),
    ...set(wells, label, is),
  ]);
  const analysis = channel === undefined ? undefined : analysisAfter(setup, after, mark, channel);
  return { setup: { ...after, analysis }, summary: summaryOf(entries) };
}
