import { BenchlineError } from '../errors';

/** Rows and columns count from 0. */
export interface Well {
  row: number;
  column: number;
}

export interface Grid {
  rows: number;
  columns: number;
}

const LETTERS = 26;
const CODE_OF_A = 65;
const LONGEST_RANGE_TEXT = 1_000_000;

/** A to Z, then AA, AB and so on. */
export function rowName(row: number): string {
  const letter = String.fromCharCode(CODE_OF_A + (row % LETTERS));
  return row < LETTERS ? letter : rowName(Math.floor(row / LETTERS) - 1) + letter;
}

export function parseRow(text: string): number | undefined {
  if (!/^[a-z]{1,3}$/i.test(text)) return undefined;
  return (
    [...text.toUpperCase()].reduce((sum, letter) => sum * LETTERS + letter.charCodeAt(0) - CODE_OF_A + 1, 0) -
    1
  );
}

function parseColumn(text: string): number | undefined {
  return /^\d{1,4}$/.test(text) && Number(text) > 0 ? Number(text) - 1 : undefined;
}

export function wellName({ row, column }: Well): string {
  return `${rowName(row)}${column + 1}`;
}

/** Takes `A1`, `a1`, `A01` and `AF48`. */
export function parseWell(text: string): Well | undefined {
  const [, letters = '', digits = ''] = /^([a-z]{1,3})(\d{1,4})$/i.exec(text.trim()) ?? [];
  const [row, column] = [parseRow(letters), parseColumn(digits)];
  return row === undefined || column === undefined ? undefined : { row, column };
}

export function isOnGrid({ rows, columns }: Grid, { row, column }: Well): boolean {
  return row < rows && column < columns;
}

function offGrid(text: string, { rows, columns }: Grid): BenchlineError {
  const last = wellName({ row: rows - 1, column: columns - 1 });
  return new BenchlineError(
    'invalid-input',
    `"${text}" is not on this plate, whose wells run from A1 to ${last}. Correct it, or choose another plate.`,
    { text },
  );
}

export function requireWell(text: string, grid: Grid): Well {
  const well = parseWell(text);
  if (!well || !isOnGrid(grid, well)) throw offGrid(text, grid);
  return well;
}

/** Two opposite corners of the block that one term names. */
function corners(term: string, { rows, columns }: Grid): [Well, Well] | undefined {
  const [from = '', to = from, ...more] = term.split(/[:\u2013-]/);
  if (more.length > 0) return undefined;
  const [first, last] = [parseWell(from), parseWell(to)];
  if (first && last) return [first, last];
  const [firstRow, lastRow] = [parseRow(from), parseRow(to)];
  if (firstRow !== undefined && lastRow !== undefined) {
    return [
      { row: firstRow, column: 0 },
      { row: lastRow, column: columns - 1 },
    ];
  }
  const [firstColumn, lastColumn] = [parseColumn(from), parseColumn(to)];
  if (firstColumn === undefined || lastColumn === undefined) return undefined;
  return [
    { row: 0, column: firstColumn },
    { row: rows - 1, column: lastColumn },
  ];
}

/**
 * Takes wells (`B3`), blocks (`A1:D6`, `A1-D6`), rows (`C`, `A:D`) and columns (`7`, `1:6`), apart by commas,
 * semicolons or spaces. Gives each well once, row by row.
 */
export function parseWellRanges(ranges: string | readonly string[], grid: Grid): Well[] {
  const text = typeof ranges === 'string' ? ranges : ranges.join(',');
  if (text.length > LONGEST_RANGE_TEXT) {
    throw new BenchlineError('invalid-input', 'The list of wells is too long. Use blocks such as A1:H12.');
  }
  const terms = text
    .replace(/\s+/g, ' ')
    .replace(/ ?([:\u2013-]) ?/g, '$1')
    .split(/[,; ]/);
  const chosen = new Uint8Array(grid.rows * grid.columns);
  for (const term of new Set(terms.filter(Boolean))) {
    const block = corners(term, grid);
    if (!block) {
      const shown = term.slice(0, 40);
      throw new BenchlineError(
        'invalid-input',
        `"${shown}" is not a well or a range. Write wells as B3, blocks as A1:D6, rows as A:D and columns as 1:6.`,
        { text: shown },
      );
    }
    if (!block.every((well) => isOnGrid(grid, well))) throw offGrid(term, grid);
    const [a, b] = block;
    for (let row = Math.min(a.row, b.row); row <= Math.max(a.row, b.row); row++) {
      const start = row * grid.columns;
      chosen.fill(1, start + Math.min(a.column, b.column), start + Math.max(a.column, b.column) + 1);
    }
  }
  return allWells(grid).filter((_, index) => chosen[index]);
}

export function allWells(grid: Grid): Well[] {
  return [...walkGrid(grid, 'row')];
}

/** Joins neighbours into blocks: the reverse of `parseWellRanges`. */
export function formatWellRanges(wells: readonly Well[]): string[] {
  const left = new Set(wells.map(wellName));
  const has = (row: number, column: number): boolean => left.has(wellName({ row, column }));
  const ranges: string[] = [];
  for (const first of orderWells(wells, 'row')) {
    if (!has(first.row, first.column)) continue;
    const columns = [first.column];
    while (has(first.row, first.column + columns.length)) columns.push(first.column + columns.length);
    let row = first.row;
    for (; columns.every((column) => has(row, column)); row++) {
      for (const column of columns) left.delete(wellName({ row, column }));
    }
    const from = wellName(first);
    const to = wellName({ row: row - 1, column: first.column + columns.length - 1 });
    ranges.push(from === to ? from : `${from}:${to}`);
  }
  return ranges;
}

export const ORDERS = ['snake', 'column-snake', 'row', 'column'] as const;
export type Order = (typeof ORDERS)[number];

function axesOf(order: Order): [major: keyof Well, minor: keyof Well] {
  return order.startsWith('column') ? ['column', 'row'] : ['row', 'column'];
}

/** Every cell of a grid, as `orderWells` would give them, without sorting or holding them. */
export function* walkGrid({ rows, columns }: Grid, order: Order): Generator<Well> {
  const byRow = axesOf(order)[0] === 'row';
  const [lines, length] = byRow ? [rows, columns] : [columns, rows];
  for (let line = 0; line < lines; line++) {
    const reversed = order.endsWith('snake') && line % 2 === 1;
    for (let nth = 0; nth < length; nth++) {
      const along = reversed ? length - 1 - nth : nth;
      yield byRow ? { row: line, column: along } : { row: along, column: line };
    }
  }
}

/** A snake turns round at each row that holds a chosen well, so an empty row costs no trip back. */
export function orderWells(wells: readonly Well[], order: Order): Well[] {
  const [major, minor] = axesOf(order);
  const lines = [...new Set(wells.map((well) => well[major]))].sort((a, b) => a - b);
  const reversed = new Set(order.endsWith('snake') ? lines.filter((_, index) => index % 2 === 1) : []);
  return [...wells].sort(
    (a, b) => a[major] - b[major] || (reversed.has(a[major]) ? -1 : 1) * (a[minor] - b[minor]),
  );
}
