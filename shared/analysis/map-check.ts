import { parseTypedNumber } from '../numbers';
import { formatWellRanges, parseWell } from '../plate/wells';
import { plainText, type LabelIndex } from './labels';
import { dilutionFactor } from './numerals';
import type { Role } from './result';
import type { Analysis, WellChoice } from './settings';

const MOST_RANGES_SHOWN = 8;
export const DILUTION_HEADING = /^dil(ution|\b)/i;

/** The wells that the analysis gives each role, in the order that decides when a well would have two. */
function choicesOf({ blank, standards, controls, absorbance }: Analysis): [Role, WellChoice][] {
  const reference = typeof absorbance?.reference === 'object' ? absorbance.reference : undefined;
  const all = { standard: standards, blank, ...controls, reference };
  return (Object.entries(all) as [Role, WellChoice | undefined][]).flatMap(([role, choice]) =>
    choice ? [[role, choice] as [Role, WellChoice]] : [],
  );
}

/** The plate map's headings that the analysis takes anything from. */
export function headingsUsedBy(analysis: Analysis): string[] {
  const { standards, groupBy, dilution } = analysis;
  const roles = choicesOf(analysis).map(([, { label }]) => label);
  return [...roles, standards?.concentration, groupBy, dilution].filter((heading) => heading !== undefined);
}

export function roleOf(labels: LabelIndex, well: string, analysis: Analysis): Role {
  return choicesOf(analysis).find(([, choice]) => labels.is(well, choice))?.[0] ?? 'sample';
}

/** Undefined unless the label is a number of zero or more. */
export function nominalOf(labels: LabelIndex, well: string, { standards }: Analysis): number | undefined {
  const nominal = parseTypedNumber(labels.numeral(well, standards?.concentration));
  return nominal !== undefined && nominal >= 0 ? nominal : undefined;
}

export function listWells(names: readonly string[]): string {
  const others = names.filter((name) => !parseWell(name));
  const ranges = [...formatWellRanges(names.flatMap((name) => parseWell(name) ?? [])), ...others];
  return (
    ranges.slice(0, MOST_RANGES_SHOWN).join(', ') + (ranges.length > MOST_RANGES_SHOWN ? ' and more' : '')
  );
}

const ROLE_GAPS: Partial<Record<Role, string>> = {
  blank: 'there is no blank to subtract',
  standard: 'there are no standards',
  positive: 'there is no positive control',
  negative: 'there is no negative control',
  reference: 'there is no reference',
};

/** Where the plate map lacks what the analysis asks of it, among the wells that are read. */
export function mapProblems(labels: LabelIndex, analysis: Analysis, wells: readonly string[]): string[] {
  const { standards, groupBy, dilution } = analysis;
  const problems: string[] = [];
  for (const [role, choice] of choicesOf(analysis)) {
    const isAlike = (well: string): boolean =>
      plainText(labels.get(well, choice.label)).startsWith(plainText(choice.is));
    const alike = wells.filter((well) => isAlike(well) && roleOf(labels, well, analysis) === 'sample');
    if (alike[0] !== undefined) {
      const example = labels.get(alike[0], choice.label).slice(0, 40);
      problems.push(
        `"${example}" is not "${choice.is}", so these wells count as samples: ${listWells(alike)}.`,
      );
    }
    if (wells.some((well) => labels.is(well, choice))) continue;
    problems.push(`No well that is read has "${choice.is}" under "${choice.label}", so ${ROLE_GAPS[role]}.`);
  }
  const read = new Set(wells);
  const isSample = (well: string): boolean => roleOf(labels, well, analysis) === 'sample';
  const absent = labels.wells.filter((well) => !read.has(well));
  const samples = absent.length > 0 ? wells.filter(isSample) : [];
  const sampleNames = new Set(samples.map((well) => labels.get(well, groupBy)).filter(Boolean));
  const unread = absent.filter((well) => !isSample(well) || sampleNames.has(labels.get(well, groupBy)));
  if (unread.length > 0)
    problems.push(
      `Standards, blanks, controls or replicates of the plate map are not read: ${listWells(unread)}.`,
    );
  const lacks = (column: string | undefined, result: string): void => {
    if (column !== undefined && labels.indexOf(column) < 0)
      problems.push(`The plate map has no label "${column}", so ${result}.`);
  };
  lacks(groupBy, 'no replicates are grouped');
  lacks(dilution, 'no concentration is multiplied by a dilution');
  const unused =
    standards && dilution === undefined && labels.columns.find((name) => DILUTION_HEADING.test(name));
  if (unused && wells.some((well) => dilutionFactor(labels.get(well, unused)) !== 1))
    problems.push(
      `The plate map has "${unused}", but no concentration is multiplied by it. Choose it as the analysis's dilution.`,
    );
  const notNumbers = (bad: string[], column: string | undefined, what: string, result: string): void => {
    if (bad[0] === undefined) return;
    const example = labels.get(bad[0], column).slice(0, 40);
    const shown = example ? `such as "${example}"` : 'or is empty';
    problems.push(`"${column}" of ${listWells(bad)} is not ${what}, ${shown}. ${result}`);
  };
  notNumbers(
    wells.filter((well) => labels.is(well, standards) && nominalOf(labels, well, analysis) === undefined),
    standards?.concentration,
    'a plain number of zero or more',
    'The curve is fitted without those standards.',
  );
  notNumbers(
    wells.filter((well) => standards && dilutionFactor(labels.numeral(well, dilution)) === undefined),
    dilution,
    'a factor of 1 or more, like 1000 or 1:1000',
    'Those wells get no concentration.',
  );
  return problems;
}
