import { sameText } from '../../shared/analysis/labels';
import { headingsUsedBy } from '../../shared/analysis/map-check';
import { ReadingsByWell, type PlateData } from '../../shared/analysis/plate-data';
import type { LeftOut } from '../../shared/analysis/plate-state';
import { FLAG_WORDS } from '../../shared/analysis/result';
import type { Analysis } from '../../shared/analysis/settings';
import { parseNumber } from '../../shared/numbers';
import { wellName } from '../../shared/plate/wells';
import type { Choices } from '../importers/choices';
import { readTableFile } from '../importers/import-file';
import { LabelSheet } from '../importers/label-sheet';
import { checkDecimalMarks, checkThousands } from '../importers/number-marks';
import { badFile, badLine, quote } from '../importers/refuse';
import type { Line } from '../importers/split-lines';
import type { WellList } from '../importers/well-list';
import { cyclesByTime } from './cycles-by-time';
import { findChannel, readingsList, type Column } from './readings-table';

const TIME_HEADING = /^(?:elapsed|time)[ _]?[([]?(s|sec|min|h)[)\]]?$/i;
const SECONDS: Record<string, number> = { s: 1, sec: 1, min: 60, h: 3600 };
const PLATE_HEADING = /^(plate[ _]?(id|name|no\.?|number|barcode)?|barcode)$/i;

type Rows = WellList['rows'];

/** The columns that make up a reading. All others are labels. */
interface ReadingColumns {
  channel: Column;
  time?: Column;
  cycle?: Column;
  site?: Column;
  note?: Column;
}

const cellUnder = (column: Column | undefined, { cells }: Line): string => cells[column?.at ?? -1] ?? '';

function secondsPerUnit(time: Column): number {
  return SECONDS[TIME_HEADING.exec(time.heading)?.[1]?.toLowerCase() ?? ''] ?? NaN;
}

/** The first line on which a well has another value in this column than it had before. Empty cells do not count. */
function firstChange(rows: Rows, column: Column): { row: Rows[number]; earlier: Line } | undefined {
  const firstRows = new Map<string, Line>();
  for (const row of rows) {
    if (cellUnder(column, row) === '') continue;
    const earlier = firstRows.get(wellName(row.well));
    if (!earlier) firstRows.set(wellName(row.well), row);
    else if (!sameText(cellUnder(column, earlier), cellUnder(column, row))) return { row, earlier };
  }
  return undefined;
}

/** A second plate below the first would pass for a later cycle, and its readings would go to the first one's samples. */
function checkOnePlate({ columns, rows }: WellList, analysis: Analysis, source: string): void {
  const used = headingsUsedBy(analysis);
  const identifiesWell = ({ heading }: Column): boolean =>
    PLATE_HEADING.test(heading) || used.some((each) => sameText(each, heading));
  for (const column of columns.filter(identifiesWell)) {
    const change = firstChange(rows, column);
    if (!change) continue;
    const { row, earlier } = change;
    const why = `${wellName(row.well)} has ${quote(cellUnder(column, row))} under ${quote(column.heading)}, and ${quote(cellUnder(column, earlier))} on line ${earlier.line}. Keep one plate per file.`;
    throw badLine(source, row.line, why);
  }
}

function readingColumns({ columns, rows }: WellList, channel: Column): ReadingColumns {
  const named = (name: string): Column | undefined => columns.find(({ heading }) => sameText(heading, name));
  const site = named('site');
  return {
    channel,
    time: columns.find(({ heading }) => TIME_HEADING.test(heading)),
    cycle: named('cycle'),
    // With one value for each well it is a label, such as where the sample was taken.
    site: site && firstChange(rows, site) ? site : undefined,
    note: named('note'),
  };
}

function checkNumbers(
  rows: Rows,
  { channel, time }: ReadingColumns,
  delimiter: string,
  source: string,
): void {
  const numbers = rows.map((row) => ({
    line: row.line,
    cells: [cellUnder(channel, row), cellUnder(time, row)].filter((cell) => parseNumber(cell) !== undefined),
  }));
  checkDecimalMarks(numbers, delimiter, source);
  checkThousands(rows, channel.at, source);
  if (time && secondsPerUnit(time) === 1) checkThousands(rows, time.at, source);
}

function numberUnder(column: Column, row: Line, source: string): number {
  const text = cellUnder(column, row);
  const number = parseNumber(text);
  if (number !== undefined) return number;
  throw badLine(source, row.line, `${quote(text)} under ${quote(column.heading)} is not a number.`);
}

/** Without a column of cycles, a well's next cycle begins when one of its sites comes again. */
function gatherReadings(rows: Rows, columns: ReadingColumns, source: string): PlateData['readings'] {
  const { channel, time, note } = columns;
  const wells = new ReadingsByWell();
  /** For each well, the cycle in which each of its sites was last read. */
  const siteCycles = new Map<string, Map<string, number>>();
  for (const row of rows) {
    const name = wellName(row.well);
    const refuse = (why: string): never => {
      throw badLine(source, row.line, `${name} ${why}`);
    };
    const series = wells.readings.get(name) ?? [];
    const lastCycle = series.at(-1)?.cycle;
    const site = cellUnder(columns.site, row);
    const sites = siteCycles.get(name) ?? new Map<string, number>();
    const isSiteRepeated = lastCycle !== undefined && sites.get(site) === lastCycle;
    const countedCycle = (lastCycle ?? 1) + (isSiteRepeated ? 1 : 0);
    const cycle = columns.cycle ? numberUnder(columns.cycle, row, source) : countedCycle;
    const timeS = time ? numberUnder(time, row, source) * secondsPerUnit(time) : 0;
    const isSameCycle = cycle === lastCycle;
    if (isSameCycle && isSiteRepeated) refuse(`is there twice in cycle ${cycle}. Keep one plate per file.`);
    const previous = series.at(isSameCycle ? -2 : -1);
    if (previous && !time)
      refuse('is there twice. Keep one line per well, or add a column "time_s" or "time_min" for kinetics.');
    if (previous && (cycle < previous.cycle || timeS <= previous.timeS))
      refuse('is read again, but not later than before. Keep one plate per file, in the order of time.');
    if (previous && !columns.cycle && !sites.has(site))
      refuse(
        'has a site that its first reading lacks. Keep the lines in the order of time, or add a column "cycle".',
      );
    siteCycles.set(name, sites.set(site, cycle));

    const text = cellUnder(channel, row);
    const value = parseNumber(text) ?? null;
    const reason = text ? `${quote(text)} is not a number` : cellUnder(note, row) || 'the cell is empty';
    wells.add(name, { cycle, timeS, value, reason: value === null ? reason : undefined });
  }
  if (!columns.cycle) cyclesByTime([...wells.readings.values()]);
  return wells.readings;
}

/** A well that is read several times takes each label from the first of its lines that has one. */
function gatherLabels({ line: top, rows }: WellList, columns: readonly Column[], sheet: LabelSheet): void {
  for (const { well, line } of rows) sheet.addWell(well, line);
  for (const column of columns) {
    const set = sheet.addColumn(column.heading, top);
    const labelled = new Set<string>();
    for (const row of rows) {
      if (cellUnder(column, row) === '' || labelled.has(wellName(row.well))) continue;
      labelled.add(wellName(row.well));
      set(row.well, cellUnder(column, row), row.line);
    }
  }
}

/** Our own export flags the wells that were left out on its run. */
function leftOutIn({ columns, rows }: WellList): LeftOut {
  const flags = columns.find(({ heading }) => heading === 'flags');
  const start = `${FLAG_WORDS['left-out']}: `;
  return rows.flatMap(({ well, cells }) => {
    const [first = ''] = cells[flags?.at ?? -1]?.split('; ') ?? [];
    return first.startsWith(start) ? { well: wellName(well), reason: first.slice(start.length) } : [];
  });
}

/** One channel from another reader's table, or from our own export, with its other columns as the plate map. */
export async function readPlateFile(
  path: string,
  analysis: Analysis,
  choices: Choices,
): Promise<{ data: PlateData; notes: string[]; leftOut: LeftOut }> {
  const table = await readTableFile(path, choices);
  const { source } = table;
  const sheet = new LabelSheet(source, choices);
  const list = readingsList(table, choices, sheet.notes);
  if (list.rows.length === 0) throw badFile(source, 'has no readings.');
  const channel = findChannel(list.columns, analysis.channel, source);
  const columns = readingColumns(list, channel);
  const isLabel = ({ at }: Column): boolean =>
    Object.values(columns).every((column?: Column) => column?.at !== at);
  checkNumbers(list.rows, columns, list.delimiter, source);
  gatherLabels(list, list.columns.filter(isLabel), sheet);
  const readings = gatherReadings(list.rows, columns, source);
  checkOnePlate(list, analysis, source);
  const { labels, notes } = sheet.finish();
  return { data: { unit: channel.unit, readings, labels }, notes, leftOut: leftOutIn(list) };
}
