import { parseWell, wellName, type Well } from '../../shared/plate/wells';
import type { LabelSheet } from './label-sheet';
import { badLine, quote } from './refuse';
import type { Row } from './table';

const WELL_HEADING =
  /^(metadata|dest|destination|plate)?(well(s|position|pos|name|id|location|address)?|position|pos)$/;
const ROW_HEADING = /^(metadata)?(well|plate)?row$/;
const COLUMN_HEADING = /^(metadata)?(well|plate)?col(umn)?$/;

/** Indexes of the cells that say which well a line is about. */
interface Header {
  well?: number;
  pair?: [row: number, column: number];
}

/** Also takes `A 1`, `A-01` and `A:1`, as plate readers write them. */
const wellIn = (text = ''): Well | undefined => parseWell(text.replace(/(?<=[a-z])[ _:-](?=\d)/i, ''));

function wellOfPair(row = '', column = ''): Well | undefined {
  const columnNumber = column.replace(/\.0$/, '');
  if (!/^[1-9]\d{0,2}$/.test(row)) return /^[a-z]+$/i.test(row) ? parseWell(row + columnNumber) : undefined;
  const inFirstRow = parseWell(`A${columnNumber}`);
  return inFirstRow && { row: Number(row) - 1, column: inFirstRow.column };
}

function namedHeader({ cells }: Row, next: Row): Header | undefined {
  const keys = cells.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const [row, column] = [ROW_HEADING, COLUMN_HEADING].map((heading) =>
    keys.findIndex((key) => heading.test(key)),
  );
  const pair: Header['pair'] =
    row !== undefined && column !== undefined && Math.min(row, column) >= 0 ? [row, column] : undefined;
  // Instruments write both "Well" (a number) and "Well Position" (a name), so the content decides.
  const named = keys.flatMap((key, at) => (WELL_HEADING.test(key) ? [at] : []));
  const well = named.find((at) => wellIn(next.cells[at])) ?? (pair ? undefined : named[0]);
  return well === undefined && !pair ? undefined : { well, pair };
}

function findHeader(rows: readonly Row[]): { header: Header; index: number } | undefined {
  const named = rows.flatMap((row, index) => {
    const next = rows[index + 1];
    const header = next && namedHeader(row, next);
    return header ? [{ header, index, next }] : [];
  });
  // A title such as "Wells,96" looks like a header too, but no well follows it.
  const followed = named.find(({ header, next }) => header.pair ?? wellIn(next.cells[header.well ?? 0]));
  const best = followed ?? named.find(({ index }) => (rows[index]?.cells.length ?? 0) > 1);
  if (best) return best;
  // With headings in another language, the wells are the first column.
  const first = rows.findIndex(({ cells }) => cells.length > 1 && wellIn(cells[0]) && !wellIn(cells[1]));
  return (rows[first - 1]?.cells.length ?? 0) > 1 ? { header: { well: 0 }, index: first - 1 } : undefined;
}

export function isLongMap(head: readonly Row[]): boolean {
  return findHeader(head) !== undefined;
}

function wellOf({ line, cells }: Row, { well, pair }: Header, source: string): Well {
  const text = well === undefined ? undefined : (cells[well] ?? '');
  const parts = pair?.map((at) => cells[at] ?? '');
  const [byName, byPair] = [wellIn(text), parts && wellOfPair(...parts)];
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

/** A header, then one line per well. */
export function readLongMap(rows: readonly Row[], sheet: LabelSheet): void {
  const found = findHeader(rows);
  const top = found && rows[found.index];
  if (!top) return;
  const { header } = found;
  const headings = top.cells.join('\n');
  const body = rows
    .slice(found.index + 1)
    .filter(
      ({ cells }) => cells.join('\n') !== headings && !(cells.length === 1 && cells[0]?.startsWith('#')),
    );
  const places = [header.well, ...(header.pair ?? [])];
  const columns = top.cells.flatMap((heading, at) =>
    places.includes(at) || !(heading || body.some(({ cells }) => cells[at]))
      ? []
      : [{ at, set: sheet.addColumn(heading, top.line) }],
  );
  const seen = new Map<string, number>();
  for (const row of body) {
    const { line, cells } = row;
    if (cells.length > top.cells.length) {
      const why = `there are ${cells.length} cells under ${top.cells.length} headings. Add a heading, or put quotation marks round a label that holds the separator.`;
      throw badLine(sheet.source, line, why);
    }
    const well = wellOf(row, header, sheet.source);
    const name = sheet.addWell(well, line);
    if (seen.has(name))
      throw badLine(
        sheet.source,
        line,
        `${name} is on line ${seen.get(name)} too. Keep one line per well, and one plate per file.`,
      );
    seen.set(name, line);
    for (const { at, set } of columns) set(well, cells[at] ?? '', line);
  }
}
