import { isOnGrid, parseWell, wellName, type Well } from '../../shared/plate/wells';
import type { LabelSheet } from './label-sheet';
import { leftOut } from './left-out';
import { findListHeader, wellHeadingRank, wellIn, type ListHeader } from './list-header';
import { badFile, badLine, quote } from './refuse';
import type { Line } from './split-lines';
import type { Row } from './table';
import { uniqueLabels } from './to-name';

const PAIR = 'row+column';

type Reading = Pick<LabelSheet, 'source' | 'plate' | 'choices' | 'notes'>;

/** Indexes of the cells that say which well a line is about. */
interface Address {
  well?: number;
  pair?: ListHeader['pair'];
}

export interface WellList {
  line: number;
  /** All but those that give the well. */
  columns: { heading: string; at: number }[];
  rows: (Line & { well: Well })[];
}

function wellOfPair(row = '', column = ''): Well | undefined {
  const columnNumber = column.replace(/\.0$/, '');
  if (!/^[1-9]\d{0,2}$/.test(row)) return /^[a-z]+$/i.test(row) ? parseWell(row + columnNumber) : undefined;
  const inFirstRow = parseWell(`A${columnNumber}`);
  return inFirstRow && { row: Number(row) - 1, column: inFirstRow.column };
}

/** The columns that could hold the wells, narrowed by each kind of evidence in turn for as long as one is left. */
function likelyColumns(
  headings: string[],
  body: readonly Row[],
  { plate }: Reading,
): { all: number[]; best: number[] } {
  const wellsOf = (at: number): (Well | undefined)[] => body.map(({ cells }) => wellIn(cells[at]));
  const namesOf = (at: number): string[] => wellsOf(at).map((well) => (well ? wellName(well) : ''));
  const all = [...headings.keys()].filter((at) => 2 * wellsOf(at).filter(Boolean).length >= body.length);
  const tests: ((at: number) => boolean)[] = [
    (at) => wellHeadingRank(headings[at]) > 0,
    (at) => wellHeadingRank(headings[at]) > 1,
    (at) =>
      wellHeadingRank(headings[at]) > 0 ||
      wellsOf(at).every((well) => well && (!plate || isOnGrid(plate, well))),
    (at) => wellHeadingRank(headings[at]) > 0 || new Set(namesOf(at)).size === body.length,
  ];
  const left = tests.reduce((columns, test) => (columns.some(test) ? columns.filter(test) : columns), all);
  const contents = left.map((at) => namesOf(at).join());
  return { all, best: left.filter((_, nth) => contents.indexOf(contents[nth] ?? '') === nth) };
}

function chooseAddress(
  header: ListHeader,
  headings: string[],
  body: readonly Row[],
  reading: Reading,
): Address {
  const { pair, evidence } = header;
  const unique = uniqueLabels();
  const names = headings.map((heading, at) => unique(heading || `Column ${at + 1}`));
  const { all, best } = likelyColumns(headings, body, reading);
  // Instruments write both "Well" (a number) and "Well Position" (a name), so among the named the content decides.
  const named = best.filter((at) => wellHeadingRank(headings[at]) > (pair ? 1 : 0));
  const titled = headings.findIndex((heading) => wellHeadingRank(heading) > 0);
  const likely = evidence === 'guessed' ? best : named.length > 0 || pair ? named : [titled];
  const between = likely.map((at) => names[at] ?? '');
  const likeliest = pair && likely.length === 0 ? PAIR : likely.length === 1 ? between[0] : undefined;
  const chosen = reading.choices.pick('wellColumn', {
    options: [
      ...(pair ? [{ value: PAIR, label: pair.map((at) => names[at]).join(' and ') }] : []),
      ...names.map((name) => ({ value: name, label: name })),
    ],
    likeliest,
    between: between.length > 0 ? between : undefined,
    ambiguity:
      between.length > 0
        ? `could have its wells under ${between.map(quote).join(' or under ')}`
        : 'does not say which column has the wells',
  });
  const well = chosen === PAIR ? undefined : names.indexOf(chosen);
  const others = all.filter((at) => at !== well && !pair?.includes(at)).map((at) => quote(names[at] ?? ''));
  if (!reading.choices.isAnswered('wellColumn') && (evidence === 'guessed' || others.length > 0)) {
    const from = well === undefined ? 'their rows and columns' : quote(chosen);
    reading.notes.push(
      `The wells are taken from ${from}${others.length > 0 ? `, not from ${others.join(' or ')}` : ''}.`,
    );
  }
  return { well, pair: chosen === likeliest || chosen === PAIR ? pair : undefined };
}

function wellOf({ line, cells }: Row, { well, pair }: Address, source: string): Well {
  const text = well === undefined ? undefined : (cells[well] ?? '');
  const parts = pair?.map((at) => cells[at] ?? '');
  const byName = wellIn(text);
  const byPair = parts && wellOfPair(...parts);
  const found = text ? byName : byPair;
  if (!found) {
    const shown = text || parts?.join(' ').trim();
    const cause = shown ? `${quote(shown)} is not a well` : 'the well is missing';
    throw badLine(source, line, `${cause}. Write wells as A1 or A01, with rows and columns counted from 1.`);
  }
  if (byPair && wellName(byPair) !== wellName(found)) {
    const why = `the well is ${wellName(found)}, but its row and column say ${wellName(byPair)}. Correct one of them.`;
    throw badLine(source, line, why);
  }
  return found;
}

/** A header, then lines that each name a well. */
export function readWellList(rows: readonly Row[], reading: Reading): WellList {
  const { source, notes } = reading;
  const header = findListHeader(rows);
  if (!header) throw badFile(source, 'has no column of wells. Put a heading "Well" above names such as A1.');
  const top = rows[header.index];
  const start = top ? header.index + 1 : rows.findIndex(({ cells }) => cells.some((cell) => wellIn(cell)));
  const isComment = ({ cells }: Row): boolean => cells.length === 1 && cells[0]?.startsWith('#') === true;
  const repeated = top?.cells.join('\n');
  const body = rows.slice(start).filter((row) => row.cells.join('\n') !== repeated && !isComment(row));
  const width = top?.cells.length ?? body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const headings = top?.cells ?? new Array<string>(width).fill('');
  if (!top) notes.push('The list has no headings, so its first line is read as a well.');
  notes.push(...leftOut(rows.slice(0, top ? header.index : start), 'above the list'));
  notes.push(...leftOut(rows.slice(start).filter(isComment), 'as a comment'));
  const address = chooseAddress(header, headings, body, reading);
  const places = [address.well, ...(address.pair ?? [])];
  return {
    line: top?.line ?? 1,
    columns: headings.flatMap((heading, at) =>
      places.includes(at) || !(heading || body.some(({ cells }) => cells[at])) ? [] : [{ heading, at }],
    ),
    rows: body.map((row) => {
      if (row.cells.length <= width) return { ...row, well: wellOf(row, address, source) };
      const why = `there are ${row.cells.length} cells under ${width} headings. Add a heading, or put quotation marks round a label that holds the separator.`;
      throw badLine(source, row.line, why);
    }),
  };
}

/** A plate map with one line per well. */
export function readListMap(rows: readonly Row[], sheet: LabelSheet): void {
  const list = readWellList(rows, sheet);
  const columns = list.columns.map(({ heading, at }) => ({ at, set: sheet.addColumn(heading, list.line) }));
  const seen = new Map<string, number>();
  for (const { line, cells, well } of list.rows) {
    const name = sheet.addWell(well, line);
    if (seen.has(name)) {
      const why = `${name} is on line ${seen.get(name)} too. Keep one line per well, and one plate per file.`;
      throw badLine(sheet.source, line, why);
    }
    seen.set(name, line);
    for (const { at, set } of columns) set(well, cells[at] ?? '', line);
  }
}
