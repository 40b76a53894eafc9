import type { Well } from '../../shared/plate/wells';
import { gridHeaders, UPRIGHT, type GridHeader, type Orientation } from './grid-header';
import type { LabelSheet } from './label-sheet';
import { leftOut, lineSpan } from './left-out';
import { badFile, badLine, quote } from './refuse';
import type { Row } from './table';

/** What people put in the corner that names no variable. */
const BARE_CORNER = /^(|<>|rows?|col(umn)?s?|wells?|row ?[\\/] ?col(umn)?s?)$/i;

interface Block extends GridHeader {
  name: string;
  top: Row;
  rows: Row[];
  orientation: Orientation;
}

function sliced(rows: readonly Row[], from: number, to?: number): Row[] {
  return rows.flatMap((row) => {
    const cells = row.cells.slice(from, to);
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? { ...row, cells } : [];
  });
}

/** A line of a legend, such as "C,Control", looks like a row with one well. The legend starts after a title or a gap. */
function withoutLegend({ top, indent, width, rows, orientation }: Block, sheet: LabelSheet): Row[] {
  const inside = sliced(rows, indent, indent + width + 1);
  const markOf = ({ cells }: Row): number | undefined => orientation.down(cells[0]);
  const isTitle = (row: Row): boolean =>
    markOf(row) === undefined &&
    (row.cells.length === 1 || (row.cells.length === 2 && (row.cells[0]?.length ?? 0) > 2));
  const spacing = (inside[0]?.sheetRow ?? 0) - top.sheetRow;
  const isShort = ({ cells }: Row): boolean => cells.length <= (width > 3 ? 3 : 2) && cells.length <= width;
  const lastLong = inside.reduce(
    (last, row, at) => (isShort(row) || markOf(row) === undefined ? last : at),
    0,
  );
  const followsGap = (row: Row, at: number): boolean =>
    row.sheetRow - (inside[at - 1]?.sheetRow ?? 0) > spacing;
  const start = inside.findIndex((row, at) => at > lastLong && (isTitle(row) || followsGap(row, at)));
  const [above, below] = start < 0 ? [inside, []] : [inside.slice(0, start), inside.slice(start)];
  const taken = new Set(above.map(markOf));
  const lettered = below.filter((row) => markOf(row) !== undefined && row.cells.length > 1);
  const isLegend = (): boolean =>
    sheet.choices.pick('below', {
      options: [
        { value: 'legend', label: 'a legend, which is left out' },
        { value: 'wells', label: 'more wells' },
      ],
      likeliest: below.some(isTitle) || lettered.some((row) => taken.has(markOf(row))) ? 'legend' : undefined,
      ambiguity: `has a gap in its grid, and ${lineSpan(below)} could be a legend or more wells`,
    }) === 'legend';
  // Values beside anything else are a row whose letter is wrong, unless a title has ended the grid.
  const ended = lettered.length > 0 ? isLegend() : below.some(isTitle) || below.every(isShort);
  const kept = (ended ? above : inside).filter((row) => !isTitle(row));
  const lines = new Set(kept.map(({ line }) => line));
  sheet.notes.push(
    ...leftOut(
      inside.filter(({ line }) => !lines.has(line)),
      'as no part of the grid',
    ),
  );
  return kept;
}

function readBlock(block: Block, sheet: LabelSheet): void {
  const { top, indent, first, width, hasSideColumn, orientation } = block;
  const { line: noun, mark, headings } = orientation.words;
  const set = sheet.addColumn(block.name, top.line);
  const end = indent + width + 1;
  // Printed layouts repeat the letter at the right.
  const beside = new Map(
    block.rows.map(({ line, cells }) => [
      line,
      cells[end] === cells[indent] && !hasSideColumn ? ['', ...cells.slice(end + 1)] : cells.slice(end),
    ]),
  );
  const seen = new Map<number, number>();
  for (const { line, cells } of withoutLegend(block, sheet)) {
    const [label = '', ...values] = cells;
    const down = orientation.down(label);
    if (down === undefined) {
      const why = `${quote(label)} is not a ${noun} ${mark}. Start each ${noun} with its ${mark}, and each block with its ${headings}.`;
      throw badLine(sheet.source, line, why);
    }
    const name = `${noun} ${label.toUpperCase()}`;
    if (seen.has(down)) {
      const why = `${name} is on line ${seen.get(down)} too. Remove one, or start a new block with its ${headings}.`;
      throw badLine(sheet.source, line, why);
    }
    seen.set(down, line);
    const more = beside.get(line) ?? [];
    if (more[0] && !hasSideColumn) {
      const why = `${name} has ${width + more.length} cells under ${width} ${headings}. Put quotation marks round a label that holds the separator.`;
      throw badLine(sheet.source, line, why);
    }
    values.forEach((value, at) => set(orientation.wellAt(first + at, down), value, line));
  }
  const right = sliced(
    [
      { ...top, cells: top.cells.slice(end) },
      ...block.rows.map((row) => ({ ...row, cells: beside.get(row.line) ?? [] })),
    ],
    0,
  );
  if (gridHeaders(right, orientation).length > 0) readBlocks(right, sheet, orientation);
  else sheet.notes.push(...leftOut(right, 'at the right of the grid'));
  sheet.notes.push(...leftOut(sliced([top, ...block.rows], 0, indent), 'at the left of the grid'));
}

/** One block per kind of label, each named by its corner cell or by a line of its own just above. */
function readBlocks(rows: readonly Row[], sheet: LabelSheet, orientation: Orientation): GridHeader[] {
  const headers = gridHeaders(rows, orientation);
  const titles = headers.map(({ index, corner }) => {
    const [title = '', ...rest] = rows[index - 1]?.cells.filter(Boolean) ?? [];
    const titled = headers.length > 1 && rest.length === 0 && orientation.down(title) === undefined;
    return titled && BARE_CORNER.test(corner) ? title : '';
  });
  const startOf = (order: number): number => (headers[order]?.index ?? rows.length) - (titles[order] ? 1 : 0);
  sheet.notes.push(...leftOut(rows.slice(0, startOf(0)), 'above the grid'));
  headers.forEach((header, order) => {
    const name = BARE_CORNER.test(header.corner) ? (titles[order] ?? '') : header.corner;
    const [top, ...body] = rows.slice(header.index, Math.max(startOf(order + 1), header.index + 1));
    if (top) readBlock({ ...header, name, top, rows: body, orientation }, sheet);
  });
  return headers;
}

export function readGridMap(rows: readonly Row[], sheet: LabelSheet, orientation: Orientation): void {
  const { plate } = sheet;
  const last = readBlocks(rows, sheet, orientation).at(-1);
  if (!last) {
    const { headings, line, mark } = orientation.words;
    throw badFile(sheet.source, `has no ${headings} above lines that start with a ${line} ${mark}.`);
  }
  if (orientation !== UPRIGHT)
    sheet.notes.push(
      "The row letters run across the top, so each line is read as one of the plate's columns.",
    );
  else if (plate && last.first + last.width < plate.columns) {
    const ends = `The map ends at column ${last.first + last.width} and the plate at column ${plate.columns}`;
    sheet.notes.push(`${ends}. Check that they belong together.`);
  }
}

/** Cells with no headings, as they are copied from a spreadsheet. The first goes in the well `at`. */
export function readBareBlock(rows: readonly Row[], sheet: LabelSheet, at: Well): void {
  const set = sheet.addColumn('', 1);
  for (const { line, cells, sheetRow } of rows)
    cells.forEach((value, index) => set({ row: at.row + sheetRow, column: at.column + index }, value, line));
}
