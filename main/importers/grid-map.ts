import { parseNumber } from '../../shared/numbers';
import { parseRow, rowName } from '../../shared/plate/wells';
import type { LabelSheet } from './label-sheet';
import { badLine, quote } from './refuse';
import type { Row } from './table';

/** What people put in the corner that names no variable. */
const BARE_CORNER = /^(|<>|rows?|wells?|row ?[\\/] ?col(umn)?s?)$/i;
/** Up to GZ, which covers the largest custom plate and keeps "OD" or "pH" from passing for a row. */
const ROW_LETTERS = /^([a-z]|[a-g][a-z])$/i;

interface Header {
  /** Where the row letters are: a table need not start in the sheet's first column. */
  indent: number;
  corner: string;
  firstColumn: number;
  width: number;
}

const rowOf = (cell = ''): number | undefined => (ROW_LETTERS.test(cell) ? parseRow(cell) : undefined);
const indentOf = ({ cells }: Row): number => cells.findIndex((cell) => cell !== '');

/** A corner and column numbers that count up, above a line that starts with a row letter. */
function headerAt(rows: readonly Row[], index: number): Header | undefined {
  const [row, next] = [rows[index], rows[index + 1]];
  if (!row || !next) return undefined;
  const indent = indentOf(next);
  const [corner = '', ...numbers] = row.cells.slice(indent);
  // A sheet that is formatted as a whole has 1.00 or 1.0E+00 here too.
  const first = parseNumber(numbers[0] ?? '') ?? NaN;
  const countsUp = Number.isInteger(first) && numbers.every((cell, at) => parseNumber(cell) === first + at);
  const [own, below] = [rowOf(corner), rowOf(next.cells[indent])];
  if (!(first >= 1 && first <= 9999) || !countsUp || below === undefined) return undefined;
  // Replicate numbers 1, 2, 3 in row B are values; "OD" or "N" above row A is a corner.
  if (own !== undefined && (below > own || below !== 0)) return undefined;
  // "Plate,1" above row A is a title, unless the plate has a single column.
  if (numbers.length === 1 && next.cells.length > indent + 2) return undefined;
  return { indent, corner, firstColumn: first - 1, width: numbers.length };
}

export function isGridMap(head: readonly Row[]): boolean {
  return head.some((_row, index) => headerAt(head, index));
}

/** For what is no plate map, but has its row letters: the fault is then in the column numbers above them. */
export function startsWithRowLetters(head: readonly Row[]): boolean {
  const letters = head.map(({ cells }) => (cells.length > 1 ? rowOf(cells[0]) : undefined));
  return letters.some((row, index) => row === 0 && letters[index + 1] === 1);
}

function readBlock(header: Header, name: string, [top, ...rows]: readonly Row[], sheet: LabelSheet): void {
  const set = sheet.addColumn(name, top?.line ?? 1);
  const seen = new Map<number, number>();
  for (const { line, cells } of rows) {
    const [label = '', ...values] = cells.slice(header.indent);
    const row = rowOf(label);
    if (row === undefined) {
      // A title or a note is harmless, but values beside anything else are a row whose letter is wrong.
      if (values.length === 0 || (values.length === 1 && label.length > 2)) continue;
      const why = `${quote(label)} is not a row letter. Start each row with its letter, and each block with its column numbers.`;
      throw badLine(sheet.source, line, why);
    }
    if (seen.has(row)) {
      const why = `row ${rowName(row)} is on line ${seen.get(row)} too. Remove one, or start a new block with its column numbers.`;
      throw badLine(sheet.source, line, why);
    }
    seen.set(row, line);
    // Printed layouts repeat the letter at the right.
    if (values.length === header.width + 1 && values.at(-1) === label) values.pop();
    if (values.length > header.width) {
      const why = `row ${rowName(row)} has ${values.length} cells under ${header.width} column numbers. Put quotation marks round a label that holds the separator.`;
      throw badLine(sheet.source, line, why);
    }
    values.forEach((value, at) => set({ row, column: header.firstColumn + at }, value, line));
  }
}

/** One block per kind of label, each named by its corner cell or by a line of its own just above. */
export function readGridMap(rows: readonly Row[], sheet: LabelSheet): void {
  const blocks = rows.flatMap((_row, index) => {
    const header = headerAt(rows, index);
    return header ? [{ header, index }] : [];
  });
  blocks.forEach(({ header, index }, order) => {
    const [title = '', ...rest] = rows[index - 1]?.cells.filter(Boolean) ?? [];
    const titled = blocks.length > 1 && rest.length === 0 && rowOf(title) === undefined;
    const name = BARE_CORNER.test(header.corner) ? (titled ? title : '') : header.corner;
    readBlock(header, name, rows.slice(index, blocks[order + 1]?.index), sheet);
  });
  const [last, { plate }] = [blocks.at(-1)?.header, sheet];
  if (last && plate && last.firstColumn + last.width < plate.columns) {
    const ends = `The map ends at column ${last.firstColumn + last.width} and the plate at column ${plate.columns}`;
    sheet.notes.push(`${ends}. Check that they belong together.`);
  }
}
