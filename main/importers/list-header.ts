import { parseNumber } from '../../shared/numbers';
import { parseWell, type Well } from '../../shared/plate/wells';
import type { Row } from './table';

const WELL_WORDS = 'well(s|position|pos|name|id|location|address|no|nr|number)?|position|pos|location';
const OWN_WELL = new RegExp(`^(metadata|plate)?(${WELL_WORDS})$`);
const OTHER_WELL = new RegExp(`^(source|src|dest|destination|target|assay|sample)(${WELL_WORDS})$`);
const ROW_HEADING = /^(metadata)?(well|plate)?row$/;
const COLUMN_HEADING = /^(metadata)?(well|plate)?col(umn)?$/;

export interface ListHeader {
  /** Among the rows. -1: the list has no headings. */
  index: number;
  /** `named`: a heading says so and wells follow. `unfollowed`: none follow it. `guessed`: only the cells look like wells. */
  evidence: 'named' | 'unfollowed' | 'guessed';
  /** Where the row and the column are, if they have headings of their own. */
  pair?: [row: number, column: number];
}

const keyOf = (heading = ''): string => heading.toLowerCase().replace(/[^a-z]/g, '');

/** 2 for "Well", 1 for "Source well", which may be another plate's, and 0 for any other heading. */
export function wellHeadingRank(heading: string | undefined): number {
  return OWN_WELL.test(keyOf(heading)) ? 2 : Number(OTHER_WELL.test(keyOf(heading)));
}

/** Also takes `A 1`, `A-01` and `A:1`, as plate readers write them. */
export const wellIn = (text = ''): Well | undefined => parseWell(text.replace(/(?<=[a-z])[ _:-](?=\d)/i, ''));

function pairIn({ cells }: Row): ListHeader['pair'] {
  const [row = -1, column = -1] = [ROW_HEADING, COLUMN_HEADING].map((heading) =>
    cells.findIndex((cell) => heading.test(keyOf(cell))),
  );
  return Math.min(row, column) >= 0 ? [row, column] : undefined;
}

/** Where the longest run of wells down one column starts. */
function startOfWells(rows: readonly Row[]): number | undefined {
  let runs: number[] = [];
  let longest = 0;
  let start: number | undefined;
  for (const [index, { cells }] of rows.entries()) {
    runs = cells.map((cell, at) => (wellIn(cell) ? (runs[at] ?? 0) + 1 : 0));
    const run = runs.reduce((a, b) => Math.max(a, b), 0);
    if (run <= longest) continue;
    longest = run;
    start = index - run + 1;
  }
  if (start === undefined) return undefined;
  const areMostlyWells = 2 * longest >= rows.length - start;
  const haveLabels = rows.slice(start).some(({ cells }) => cells.length > 1);
  // Among numbers, a heading such as "f1" is no well.
  const isLoneHeading = longest === 1 && start < rows.length - 1;
  return areMostlyWells && haveLabels && !isLoneHeading ? start : undefined;
}

export function findListHeader(rows: readonly Row[]): ListHeader | undefined {
  const named = rows.slice(0, -1).flatMap((row, index) => {
    const columns = row.cells.flatMap((cell, at) => (wellHeadingRank(cell) > 0 ? [at] : []));
    const pair = pairIn(row);
    const followed = pair !== undefined || columns.some((at) => wellIn(rows[index + 1]?.cells[at]));
    return pair || columns.length > 0 ? [{ row, index, pair, followed }] : [];
  });
  const followed = named.find((header) => header.followed);
  if (followed) return { index: followed.index, pair: followed.pair, evidence: 'named' };
  // A title such as "Wells,96" is no header.
  const lone = named.find(
    ({ row: { cells } }) => cells.length > 1 && cells.every((cell) => parseNumber(cell) === undefined),
  );
  if (lone) return { index: lone.index, evidence: 'unfollowed' };
  const start = startOfWells(rows);
  if (start === undefined) return undefined;
  return { index: (rows[start - 1]?.cells.length ?? 0) > 1 ? start - 1 : -1, evidence: 'guessed' };
}
