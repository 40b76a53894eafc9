import { parseNumber } from '../../shared/numbers';
import { parseRow, type Well } from '../../shared/plate/wells';
import type { Row } from './table';

/** Up to GZ, which covers the largest custom plate and keeps "OD" or "pH" from passing for a row. */
const ROW_LETTERS = /^([a-z]|[a-g][a-z])$/i;

const rowOf = (cell = ''): number | undefined => (ROW_LETTERS.test(cell) ? parseRow(cell) : undefined);

/** A sheet that is formatted as a whole has 1.00 or 1.0E+00 here too. */
function columnOf(cell = ''): number | undefined {
  const number = parseNumber(cell) ?? NaN;
  return Number.isInteger(number) && number >= 1 && number <= 9999 ? number - 1 : undefined;
}

/** Which of a plate's two directions runs across the sheet, and which down it. */
export interface Orientation {
  across(cell?: string): number | undefined;
  down(cell?: string): number | undefined;
  wellAt(across: number, down: number): Well;
  /** For messages. */
  words: { line: string; mark: string; headings: string };
}

export const UPRIGHT: Orientation = {
  across: columnOf,
  down: rowOf,
  wellAt: (column, row) => ({ row, column }),
  words: { line: 'row', mark: 'letter', headings: 'column numbers' },
};

export const TRANSPOSED: Orientation = {
  across: rowOf,
  down: columnOf,
  wellAt: (row, column) => ({ row, column }),
  words: { line: 'column', mark: 'number', headings: 'row letters' },
};

export interface GridHeader {
  /** Among the rows. */
  index: number;
  /** Where the row letters are: a table need not start in the sheet's first column. */
  indent: number;
  corner: string;
  first: number;
  width: number;
  /** A heading such as "Notes" follows the last number, with no gap. */
  hasSideColumn: boolean;
}

/** A corner and column numbers that count up, above a line that starts with a row letter. */
function headerAt(
  rows: readonly Row[],
  index: number,
  { across, down }: Orientation,
): GridHeader | undefined {
  const row = rows[index];
  const next = rows[index + 1];
  if (!row || !next) return undefined;
  const indent = next.cells.findIndex((cell) => cell !== '');
  const [corner = '', ...headings] = row.cells.slice(indent);
  const first = across(headings[0]);
  const below = down(next.cells[indent]);
  if (first === undefined || below === undefined) return undefined;
  const end = headings.findIndex((cell, at) => across(cell) !== first + at);
  const width = end < 0 ? headings.length : end;
  const hasSideColumn = Boolean(headings[width]);
  const beyond = headings.slice(width);
  if (hasSideColumn && (width < 2 || beyond.some((cell) => across(cell) !== undefined))) return undefined;
  // "Plate,1" above row A is a title, unless the plate has a single column.
  if (width === 1 && next.cells[indent + 2]) return undefined;
  // Replicate numbers 1, 2, 3 in row B are values. "N" above row A, or "Ab" above row B, is a corner.
  const own = down(corner);
  const above = down(rows[index - 1]?.cells[indent]);
  const inSeries = own !== undefined && above !== undefined && Math.abs(own - above) === 1;
  if (own !== undefined && (below > own || (below !== 0 && inSeries))) return undefined;
  // In "x,y,z" the corner is one of the headings.
  if (across(corner) === first - 1 || (across === rowOf && width < 2)) return undefined;
  return { index, indent, corner, first, width, hasSideColumn };
}

export function gridHeaders(rows: readonly Row[], orientation: Orientation): GridHeader[] {
  return rows.flatMap((_row, index) => headerAt(rows, index, orientation) ?? []);
}

/** For what is no plate map, but has its row letters: the fault is then in the column numbers above them. */
export function startsWithRowLetters(head: readonly Row[]): boolean {
  const letters = head.map(({ cells }) => (cells.length > 1 ? rowOf(cells[0]) : undefined));
  return letters.some((row, index) => row === 0 && letters[index + 1] === 1);
}
