import { countOf } from '../imported';
import { formatNumber } from '../numbers';
import { channelHeading } from './headings';
import type { CheckResult, RunLayout, RunRow } from './records';

/** Text stays text and a number a number, wherever it goes. Null is an empty cell. */
export type Cell = string | number | null;

/** A sheet of the workbook, or a table of the report. */
export interface ResultTable {
  name: string;
  /** With their units, as in "Concentration (ng/mL)". */
  columns: string[];
  rows: Cell[][];
}

/** A column that the table on the screen and the exports have alike. */
export interface RowColumn {
  heading: string;
  cellOf(row: RunRow): Cell | undefined;
}

const resultWord = (passed: boolean): string => (passed ? 'PASS' : 'FAIL');

/** Which part a row is of. They go before the readings. */
export function partColumns({ parts }: RunLayout): RowColumn[] {
  if (!parts) return [];
  return [
    { heading: 'part', cellOf: ({ part }) => part },
    { heading: 'serial', cellOf: ({ serial }) => serial },
  ];
}

/** Each named check with its limits and result, and then the part's verdict. They go after the readings. */
export function verdictColumns({ parts, checks = [] }: RunLayout): RowColumn[] {
  const columns = checks.flatMap(({ name, unit }): RowColumn[] => {
    const checkOf = (row: RunRow): CheckResult | undefined =>
      row.checks?.find((check) => check.name === name);
    const result = (check?: CheckResult): string | undefined => check && resultWord(check.passed);
    return [
      { heading: channelHeading({ name, unit }), cellOf: (row) => checkOf(row)?.value },
      { heading: channelHeading({ name: `${name} low`, unit }), cellOf: (row) => checkOf(row)?.low },
      { heading: channelHeading({ name: `${name} high`, unit }), cellOf: (row) => checkOf(row)?.high },
      { heading: `${name} result`, cellOf: (row) => result(checkOf(row)) },
    ];
  });
  return parts
    ? [...columns, { heading: 'verdict', cellOf: ({ verdict }) => verdict?.toUpperCase() }]
    : columns;
}

/** A part's checks with one more. Of those with one name, it keeps the first that failed, or else the last. */
export function withCheck(checks: readonly CheckResult[], result: CheckResult): CheckResult[] {
  const byName = new Map(checks.map((check) => [check.name, check]));
  if (byName.get(result.name)?.passed !== false) byName.set(result.name, result);
  return [...byName.values()];
}

export const CHECK_COLUMNS = ['Check', 'Value', 'Unit', 'Low', 'High', 'Result'];

export function checkCells({ name, value, unit, low, high, passed }: CheckResult): Cell[] {
  return [name, value, unit, low ?? null, high ?? null, resultWord(passed)];
}

/** Such as "5 parts: 3 passed, 1 failed, 1 incomplete", from the table of a run's parts. */
export function partCounts({ rows }: ResultTable): string {
  const verdicts = [
    ...new Map(
      rows.flatMap(([part, , verdict]) => (part === null ? [] : [[part, verdict] as const])),
    ).values(),
  ];
  const [passed = 0, failed = 0] = ['PASS', 'FAIL'].map(
    (word) => verdicts.filter((verdict) => verdict === word).length,
  );
  const rest = verdicts.length - passed - failed;
  return `${countOf(verdicts.length, 'part')}: ${passed} passed, ${failed} failed${rest > 0 ? `, ${rest} incomplete` : ''}`;
}

/**
 * Seven figures: two more than the modules give, for averages. A number gets all of its own where it would otherwise
 * look the same as another in its `row`, as a value just past its limit would.
 */
export function cellText(cell: Cell | undefined, row: readonly Cell[] = []): string {
  if (typeof cell !== 'number') return cell ?? '';
  const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  const hasTwin = row.some(
    (other) => typeof other === 'number' && other !== cell && rounded(other) === rounded(cell),
  );
  return formatNumber(hasTwin ? cell : rounded(cell));
}
