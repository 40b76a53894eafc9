import type { Answers, Option, QuestionKey } from '../../shared/import-choices';
import type { Imported } from '../../shared/imported';
import type { Grid, Well } from '../../shared/plate/wells';
import type { Choices } from './choices';
import { isNumberTable, readCsvFocusMap } from './focus-map';
import { gridHeaders, startsWithRowLetters, TRANSPOSED, UPRIGHT } from './grid-header';
import { readBareBlock, readGridMap } from './grid-map';
import { LabelSheet } from './label-sheet';
import { findListHeader } from './list-header';
import { findPositionHeader, readPositionTable } from './position-table';
import { badFile } from './refuse';
import type { Row, TableText } from './table';
import { readListMap } from './well-list';

export interface ImportOptions {
  /** The plate that a plate map is meant for. A well that is not on it is refused, with its line. */
  plate?: Grid;
  /** What the user is importing. Left out: anything. */
  wanted?: 'sample' | 'plate-map' | 'focus-map';
  /** How many values a pass of a focus map should have, where that is known. */
  frames?: number;
  /** Text from the clipboard, which is read in place of a file. */
  pasted?: string;
  /** Where cells without headings start. Left out: A1. */
  at?: Well;
  answers?: Answers;
  /** The flag that a message names for each question, where that is not the usual one. */
  flagFor?: (key: QuestionKey) => string;
}

type Layout = 'list' | 'grid' | 'transposed' | 'block' | 'positions' | 'focus';

const MAP_LAYOUTS: Option<Layout>[] = [
  { value: 'list', label: 'A line for each well' },
  { value: 'grid', label: 'A grid, with row letters at the left' },
  { value: 'transposed', label: 'A grid, with row letters on top' },
  { value: 'block', label: 'Cells without headings' },
];
const POSITIONS: Option<Layout> = { value: 'positions', label: 'A position list' };
const FOCUS: Option<Layout> = { value: 'focus', label: 'A focus map' };
const LAYOUTS = {
  'plate-map': MAP_LAYOUTS,
  sample: [...MAP_LAYOUTS, POSITIONS],
  any: [...MAP_LAYOUTS, POSITIONS, FOCUS],
};

/** From the strongest evidence to the weakest: a heading that names a column wins over any pattern in the cells. */
const SIGNS: [Layout, (head: Row[]) => unknown][] = [
  ['list', (head) => findListHeader(head)?.evidence === 'named'],
  ['positions', (head) => findPositionHeader(head)?.x.unit],
  ['grid', (head) => gridHeaders(head, UPRIGHT).length],
  ['positions', findPositionHeader],
  ['transposed', (head) => gridHeaders(head, TRANSPOSED).length],
  ['list', (head) => findListHeader(head)?.evidence === 'unfollowed'],
  ['list', (head) => !startsWithRowLetters(head) && findListHeader(head)],
];

interface Recognised {
  layout: Layout;
  delimiter: string;
  head: Row[];
}

/** Each layout that the table has signs of, the likeliest first. */
export function recognise(table: TableText): Recognised[] {
  const heads = table.delimiters.map((delimiter) => ({ delimiter, head: table.head(delimiter) }));
  return SIGNS.flatMap(([layout, shows]) => {
    const found = heads.find(({ head }) => shows(head));
    return found ? [{ layout, ...found }] : [];
  });
}

/** One layout, or those that only the user can decide between. */
function likelyLayouts(table: TableText, [best]: Recognised[], { pasted, wanted }: ImportOptions): Layout[] {
  if (best?.layout === 'list') {
    // Wells with nothing but their coordinates are as likely places to visit as labels.
    if (wanted !== 'plate-map' && findPositionHeader(best.head)?.others.length === 0)
      return ['list', 'positions'];
    // Sample names such as S1 look like wells.
    if (pasted !== undefined && findListHeader(best.head)?.evidence === 'guessed') return ['list', 'block'];
  }
  if (best && (best.layout !== 'positions' || wanted !== 'plate-map')) return [best.layout];
  if (pasted !== undefined) return ['block'];
  const lettered = table.delimiters.some((delimiter) => startsWithRowLetters(table.head(delimiter)));
  return wanted === undefined && !lettered && isNumberTable(table) ? ['focus'] : [];
}

function whyNoLayout(table: TableText): string {
  if (table.delimiters.some((delimiter) => startsWithRowLetters(table.head(delimiter))))
    return 'has row letters, but no column numbers above them. Put 1, 2, 3 and so on in the line above row A, after a corner cell';
  if (isNumberTable(table))
    return 'has only numbers. A focus map is loaded in the Focus step; a plate map needs column numbers and row letters';
  return 'is neither a plate map nor a focus map. A plate map has column numbers above row letters, or a heading "Well" above well names. A position list has the headings x_mm and y_mm. A focus map has only numbers';
}

function importFocusMap(
  table: TableText,
  found: Recognised[],
  choices: Choices,
  frames: number | undefined,
): Imported {
  if (found.some(({ layout }) => layout === 'positions')) {
    const why =
      'is a list of points with X and Y, not a focus map, which has one offset for each frame. Import it in the Sample step: a position list brings its own focus.';
    throw badFile(table.source, why);
  }
  return readCsvFocusMap(table, choices, frames);
}

export function importTable(table: TableText, choices: Choices, options: ImportOptions): Imported {
  const { wanted, plate, frames, at = { row: 0, column: 0 }, pasted } = options;
  const found = recognise(table);
  if (wanted === 'focus-map') return importFocusMap(table, found, choices, frames);
  const likely = likelyLayouts(table, found, options);
  const offered = LAYOUTS[wanted ?? 'any'];
  const names = offered.filter(({ value }) => likely.includes(value)).map(({ label }) => label.toLowerCase());
  const layout = choices.pick('layout', {
    options: offered,
    likeliest: likely.length === 1 ? likely[0] : undefined,
    between: likely.length > 0 ? likely : [],
    ambiguity: likely.length > 0 ? `could be ${names.join(' or ')}` : whyNoLayout(table),
  });
  if (layout === 'focus') return importFocusMap(table, found, choices, frames);
  const splitting = table.delimiters.find((each) => table.head(each).some(({ cells }) => cells.length > 1));
  // A column of 0,5 and 1,25 that is copied from a spreadsheet has no separator at all.
  const fallback = pasted === undefined ? (splitting ?? '\t') : '\t';
  const delimiter = found.find((each) => each.layout === layout)?.delimiter ?? fallback;
  const rows = table.rows(delimiter);
  if (layout === 'positions') return readPositionTable(rows, delimiter, table.source, choices);
  const sheet = new LabelSheet(table.source, choices, plate);
  if (layout === 'list') readListMap(rows, sheet);
  else if (layout === 'block') readBareBlock(rows, sheet, at);
  else readGridMap(rows, sheet, layout === 'grid' ? UPRIGHT : TRANSPOSED);
  return sheet.finish();
}
