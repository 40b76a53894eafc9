import type { ImportedFocusMap } from '../../shared/imported';
import { parseNumber } from '../../shared/numbers';
import { readNpy } from './npy';
import { badFile, badLine, quote } from './refuse';
import { AMBIGUOUS_COMMA, DELIMITERS, type Row, type TableText } from './table';

const MOST_VALUES = 2_000_000;
const CORNER = /^(pass(es)?|row|index)?$/i;
const MICROMETRES = /\s?[uµμ]m$/i;
const OTHER_UNIT = /[([](?:in )?(mm|nm)[)\]]|\bin (mm|nm)\b|_(mm|nm)\b/i;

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
  const scored = [...DELIMITERS, ' '].map((delimiter) => {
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

/** Drops titles, a header row, and the numbering that pandas and spreadsheet users put around a table. */
function dropHeadings(all: Row[], source: string, notes: string[]): Row[] {
  const width = all.at(-1)?.cells.length ?? 0;
  const isHeading = (row: Row): boolean =>
    countNumbers(row) === 0 ||
    /^#( |$)/.test(row.cells[0] ?? '') ||
    (countNumbers(row) < row.cells.length &&
      (row.cells.length < width ||
        (CORNER.test(row.cells[0] ?? '') && width > 2 && countsUp(row.cells.slice(1)))));
  const start = all.findIndex((row) => !isHeading(row));
  const [headings, rows] = [all.slice(0, start), all.slice(start)];
  for (const { line, cells } of headings) {
    const unit = OTHER_UNIT.exec(cells.join(' '))?.slice(1).find(Boolean);
    if (unit)
      throw badLine(source, line, `the heading speaks of ${unit}, but a focus map is in µm. Convert it.`);
  }
  if (start > 0)
    notes.push(`The numbers start on line ${rows[0]?.line}; what is above is taken as a heading.`);
  const header = headings.at(-1)?.cells ?? [];
  const passes = rows.map(({ cells }) => cells[0] ?? '');
  const numbered = header.length === width && CORNER.test(header[0] ?? '') && countsUp(passes);
  if (!numbered) return rows;
  notes.push('The first column is taken as the numbers of the passes.');
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(1) }));
}

function checkDecimalMarks(rows: Row[], delimiter: string, source: string): void {
  const withMark = (mark: string): { line: number; cell: string }[] =>
    rows.flatMap(({ line, cells }) =>
      cells.filter((cell) => cell.includes(mark)).map((cell) => ({ line, cell })),
    );
  const commas = withMark(',');
  const doubtful = commas.find(({ cell }) => AMBIGUOUS_COMMA.test(cell));
  if (!doubtful) return;
  const provenDecimal = delimiter === ';' || commas.some(({ cell }) => !AMBIGUOUS_COMMA.test(cell));
  if (provenDecimal && withMark('.').length === 0) return;
  const why = `the comma in ${quote(doubtful.cell)} could mark decimals or thousands. Save the numbers with a decimal point and no thousands separators.`;
  throw badLine(source, doubtful.line, why);
}

/** Undefined when the text is not a table of numbers. */
export function readCsvFocusMap(table: TableText): ImportedFocusMap | undefined {
  const { source } = table;
  const delimiter = findDelimiter(table);
  if (!delimiter) return undefined;
  const notes: string[] = [];
  const rows = dropHeadings(table.rows(delimiter), source, notes);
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
