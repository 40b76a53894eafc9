import type { ImportedFocusMap } from '../../shared/imported';
import { parseNumber } from '../../shared/numbers';
import type { Choices } from './choices';
import { gridHeaders, UPRIGHT } from './grid-header';
import { leftOut } from './left-out';
import { readNpy } from './npy';
import { checkDecimalMarks } from './number-marks';
import { badFile, badLine, quote } from './refuse';
import type { Row, TableText } from './table';

const MOST_VALUES = 2_000_000;
const CORNER = /^(pass(es)?|row|index)?$/i;
const MICROMETRES = /\s?[uµμ]m$/i;
/** A number before it makes it a size or a wavelength, as in "22 mm coverslip", and dd/mm/yy is a date. */
const OTHER_UNIT = /(?<![a-z\d]|\d\s)(mm|nm|(milli|nano)met(re|er)s?)(?![a-z\d]|[/.-](yy|dd))/i;

const numberIn = (cell: string): number | undefined => parseNumber(cell.replace(MICROMETRES, ''));
const countNumbers = ({ cells }: Row): number => cells.filter((cell) => numberIn(cell) !== undefined).length;

function checkCount(passes: number, frames: number, source: string): void {
  if (passes * frames <= MOST_VALUES) return;
  throw badFile(source, `holds ${passes} × ${frames} values; a focus map has at most ${MOST_VALUES}.`);
}

export function readNpyFocusMap(bytes: Buffer, source: string): ImportedFocusMap {
  const { shape, at } = readNpy(bytes, source);
  checkCount(...shape, source);
  const offsetsUm = Array.from({ length: shape[0] }, (_row, pass) =>
    Array.from({ length: shape[1] }, (_column, frame) => {
      const value = at(pass, frame);
      if (Number.isFinite(value)) return value + 0;
      throw badFile(
        source,
        `holds ${value} for pass ${pass + 1}, frame ${frame + 1}. Give every frame a number.`,
      );
    }),
  );
  return { kind: 'focus-map', offsetsUm, notes: [] };
}

/** The delimiter that makes the most rows of numbers. NumPy writes a space. */
function findDelimiter(table: TableText): string | undefined {
  const scored = [...table.delimiters, ...(table.delimiters.length > 1 ? [' '] : [])].map((delimiter) => {
    const rows = table.head(delimiter);
    const clean = rows.filter((row) => countNumbers(row) >= Math.max(2, row.cells.length - 1));
    const single = rows.filter((row) => row.cells.length === 1 && countNumbers(row) === 1);
    return { delimiter, score: clean.length + single.length / 2, rows: rows.length };
  });
  const best = scored.reduce((a, b) => (b.score > a.score ? b : a));
  return best.score > 0 && best.score >= best.rows / 8 ? best.delimiter : undefined;
}

function countsUp(cells: readonly string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, index) => cell === String(first + index)));
}

function checkUnit(headings: Row[], source: string): void {
  for (const { line, cells } of headings) {
    const unit = OTHER_UNIT.exec(cells.join(' '))?.[0];
    if (unit)
      throw badLine(source, line, `the heading speaks of ${unit}, but a focus map is in µm. Convert it.`);
  }
}

/** Drops titles, a header row, and the numbering that pandas and spreadsheet users put around a table. */
function dropHeadings(all: Row[], source: string, notes: string[]): Row[] {
  const width = all.at(-1)?.cells.length ?? 0;
  const isComment = ({ cells }: Row): boolean => /^#( |$)/.test(cells[0] ?? '');
  const numbersFrames = ({ cells }: Row): boolean =>
    CORNER.test(cells[0] ?? '') && width > 2 && countsUp(cells.slice(1));
  const isHeading = (row: Row): boolean => {
    const numbers = countNumbers(row);
    if (numbers === 0 || isComment(row)) return true;
    return numbers < row.cells.length && (row.cells.length < width || numbersFrames(row));
  };
  const start = all.findIndex((row) => !isHeading(row));
  const headings = all.slice(0, start);
  const rows = all.slice(start);
  checkUnit(headings, source);
  if (start > 0)
    notes.push(`The numbers start on line ${rows[0]?.line}; what is above is taken as a heading.`);
  const header = headings.at(-1)?.cells ?? [];
  const passes = rows.map(({ cells }) => cells[0] ?? '');
  const numbered = header.length === width && CORNER.test(header[0] ?? '') && countsUp(passes);
  if (!numbered) return rows;
  notes.push('The first column is taken as the numbers of the passes.');
  return rows.map((row) => ({ ...row, cells: row.cells.slice(1) }));
}

/** Row letters beside the numbers, as on a plate map. They must count from A, or the offsets would go to other wells. */
function withoutRowLetters(all: Row[], source: string, notes: string[]): Row[] {
  const [header, second] = gridHeaders(all, UPRIGHT);
  if (!header) return all;
  if (second)
    throw badLine(source, all[second.index]?.line ?? 1, 'a second grid starts here. A focus map has one.');
  checkUnit(all.slice(0, header.index + 1), source);
  const rows = all.slice(header.index + 1);
  const stray = rows.find(({ cells }, at) => UPRIGHT.down(cells[header.indent]) !== at);
  if (header.first > 0 || stray) {
    const why = 'a focus map with headings must start at A1, and have every row in its order.';
    throw badLine(source, (stray ?? all[header.index])?.line ?? 1, why);
  }
  notes.push(
    ...leftOut(all.slice(0, header.index), 'above the grid'),
    'The row letters and column numbers are taken as headings.',
  );
  return rows.map((row) => ({ ...row, cells: row.cells.slice(header.indent + 1) }));
}

/** A line such as 0, 1, 2 may number the frames, as pandas writes it, or be the first pass. */
function withoutFrameNumbers(rows: Row[], choices: Choices, notes: string[]): Row[] {
  const [first, ...rest] = rows;
  if (!first || !rest[0] || first.cells.length < 2 || !countsUp(first.cells)) return rows;
  if (rest.some((row) => row.cells.length !== first.cells.length || countNumbers(row) < row.cells.length))
    return rows;
  const ramp = rest[0].cells.every(
    (cell, at, cells) => cell === String(Number(cells[0]) + at) && /^-?\d+$/.test(cell),
  );
  const decimals =
    first.cells.length > 2 && rest.some(({ cells }) => cells.some((cell) => /[.,]/.test(cell)));
  const meaning = choices.pick('firstLine', {
    options: [
      { value: 'heading', label: 'the numbers of the frames' },
      { value: 'values', label: 'the first pass' },
    ],
    likeliest: decimals ? 'heading' : ramp ? 'values' : undefined,
    ambiguity: `counts up on line ${first.line}, which could be a heading or the first pass`,
  });
  notes.push(
    `Line ${first.line} counts up, and is taken as ${meaning === 'heading' ? 'a heading' : 'the first pass'}.`,
  );
  return meaning === 'heading' ? rest : rows;
}

/** Lines such as 0,5 hold one value or two. */
function hasDecimalCommas(table: TableText, choices: Choices, frames: number | undefined): boolean {
  if (table.delimiters.length === 1) return false;
  const isValues = ({ cells }: Row): boolean => /^[+\-−]?\d/.test(cells[0] ?? '');
  const isShort = ({ cells }: Row): boolean => /^[+\-−]?\d+(,\d+)?$/.test(cells.join(';'));
  if (!table.head(';').filter(isValues).every(isShort)) return false;
  const rows = table.rows(';');
  const headings = rows.slice(0, Math.max(0, rows.findIndex(isValues)));
  checkUnit(headings, table.source);
  const texts = rows.slice(headings.length).map(({ cells }) => cells.join(';'));
  const example = texts.find((text) => text.includes(','));
  if (example === undefined || !rows.slice(headings.length).every(isShort)) return false;
  const isOneValue = frames === 1 || texts.some((text) => !text.includes(','));
  const isTwoValues = frames === 2 || /^\w+,\w+$/.test(headings.at(-1)?.cells[0] ?? '');
  const meaning = choices.pick('comma', {
    options: [
      { value: 'decimal', label: 'marks decimals: one value a pass' },
      { value: 'separator', label: 'separates two values' },
    ],
    likeliest: isOneValue ? 'decimal' : isTwoValues ? 'separator' : undefined,
    ambiguity: `has lines such as ${quote(example)}, which could be one value or two`,
  });
  return meaning === 'decimal';
}

export const isNumberTable = (table: TableText): boolean => findDelimiter(table) !== undefined;

export function readCsvFocusMap(table: TableText, choices: Choices, wantedFrames?: number): ImportedFocusMap {
  const { source } = table;
  const found = findDelimiter(table);
  if (!found)
    throw badFile(
      source,
      'is not a table of numbers. A focus map has a line of offsets in µm for each pass.',
    );
  const decimal = hasDecimalCommas(table, choices, wantedFrames);
  const delimiter = decimal ? ';' : found;
  const notes = decimal ? ['The commas are taken as decimal marks.'] : [];
  const all = table.rows(delimiter);
  let rows = withoutRowLetters(all, source, notes);
  if (rows === all) rows = dropHeadings(all, source, notes);
  if (rows.length === all.length) rows = withoutFrameNumbers(rows, choices, notes);
  const frames = rows[0]?.cells.length ?? 0;
  checkCount(rows.length, frames, source);
  const offsetsUm = rows.map(({ line, cells }) => {
    const values = cells.map((cell, index) => {
      const value = numberIn(cell);
      if (value !== undefined) return value + 0;
      const found = cell === '' ? 'is empty' : `is ${quote(cell)}, not a number`;
      throw badLine(
        source,
        line,
        `value ${index + 1} ${found}. A focus map needs a number in µm for every frame.`,
      );
    });
    if (values.length === frames) return values;
    const why = `has ${values.length} values, but line ${rows[0]?.line} has ${frames}. Give every pass the same number of frames.`;
    throw badLine(source, line, `this pass ${why}`);
  });
  checkDecimalMarks(rows, delimiter, source);
  return { kind: 'focus-map', offsetsUm, notes };
}
