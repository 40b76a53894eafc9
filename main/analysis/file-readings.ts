import { sameText } from '../../shared/analysis/labels';
import { looksGrouped, pointsMayGroup } from '../../shared/analysis/numerals';
import { ReadingsByWell, type PlateData } from '../../shared/analysis/plate-data';
import type { LeftOut } from '../../shared/analysis/plate-state';
import { FLAG_WORDS } from '../../shared/analysis/result';
import type { Answers } from '../../shared/import-choices';
import { parseNumber } from '../../shared/numbers';
import { requireWell, wellName } from '../../shared/plate/wells';
import { Choices } from '../importers/choices';
import { readTableFile } from '../importers/import-file';
import { importTable, recognise } from '../importers/import-table';
import { LabelSheet } from '../importers/label-sheet';
import { badFile, badLine, quote } from '../importers/refuse';
import { checkDecimalMarks, type TableText } from '../importers/table';
import { readWellList, type WellList } from '../importers/well-list';
import { cyclesByTime } from './cycles-by-time';

const TIME_HEADING = /^(?:elapsed|time)[ _]?[([]?(s|sec|min|h)[)\]]?$/i;
const SECONDS: Record<string, number> = { s: 1, sec: 1, min: 60, h: 3600 };
const ANY_PLATE = { rows: 200, columns: 200 };

type Column = WellList['columns'][number];

/** A reader's grid is one reading of each well, like a list with a line for each. */
function listOf(table: TableText, choices: Choices, notes: string[]): WellList & { delimiter: string } {
  const [found] = recognise(table);
  const delimiter = found?.delimiter ?? ',';
  if (found?.layout !== 'grid' && found?.layout !== 'transposed')
    return { ...readWellList(table.rows(delimiter), { source: table.source, choices, notes }), delimiter };
  const imported = importTable(table, choices, { wanted: 'plate-map' });
  const { columns = [], wells = [] } = imported.kind === 'plate-map' ? imported.labels : {};
  notes.push(...imported.notes);
  // A second block of the same name has been given a number, and would be passed over in silence.
  const asTyped = (heading: string): string => columns.find((name) => heading === `${name} (2)`) ?? heading;
  return {
    line: 1,
    delimiter,
    columns: columns.map((heading, at) => ({ heading: asTyped(heading), at })),
    rows: wells.map(({ well, values }) => ({ line: 1, well: requireWell(well, ANY_PLATE), cells: values })),
  };
}

/** By its heading, with or without a unit in brackets. */
function findChannel(columns: readonly Column[], channel: string, source: string): Column & { unit: string } {
  const split = columns.map((column) => {
    const [, name = column.heading, unit = ''] = /^(.*\S)\s*[([]([^()[\]]*)[)\]]$/.exec(column.heading) ?? [];
    return { ...column, name, unit };
  });
  const exact = split.filter(({ heading }) => heading === channel);
  const [found, second] =
    exact.length > 0
      ? exact
      : split.filter(({ heading, name }) => sameText(heading, channel) || sameText(name, channel));
  if (found && !second) return found;
  const known = columns
    .slice(0, 30)
    .map(({ heading }) => quote(heading))
    .join(', ');
  throw badFile(
    source,
    `has ${found ? 'more than one' : 'no'} column ${quote(channel)}, which is the analysis's channel. It has ${known || 'only wells'}.`,
  );
}

function checkThousands(rows: WellList['rows'], at: number, source: string): void {
  const texts = rows.map(({ cells }) => cells[at] ?? '');
  const first = rows[texts.findIndex(looksGrouped)];
  if (!first || !pointsMayGroup(texts.filter((text) => parseNumber(text) !== undefined))) return;
  const why = `among whole numbers, the point in ${quote(first.cells[at] ?? '')} could mark thousands. Save the numbers with no thousands separators, or all with the same decimals.`;
  throw badLine(source, first.line, why);
}

/** Our own export flags the wells that were left out on its run. */
function leftOutIn({ columns, rows }: Pick<WellList, 'columns' | 'rows'>): LeftOut {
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
  channel: string,
  answers?: Answers,
): Promise<{ data: PlateData; notes: string[]; leftOut: LeftOut }> {
  const choices = new Choices(path, answers);
  const table = await readTableFile(path, choices);
  const { source } = table;
  const sheet = new LabelSheet(source, choices);
  const { line: top, columns, rows, delimiter } = listOf(table, choices, sheet.notes);
  if (rows.length === 0) throw badFile(source, 'has no readings.');
  const { at, unit } = findChannel(columns, channel, source);
  const [cycle, site, note] = ['cycle', 'site', 'note'].map((name) =>
    columns.find(({ heading }) => sameText(heading, name)),
  );
  const time = columns.find(({ heading }) => TIME_HEADING.test(heading));
  const perUnitS = SECONDS[TIME_HEADING.exec(time?.heading ?? '')?.[1]?.toLowerCase() ?? 's'] ?? 1;
  const numeric = rows.map(({ line, cells }) => ({
    line,
    cells: [at, time?.at]
      .map((each) => cells[each ?? -1] ?? '')
      .filter((cell) => parseNumber(cell) !== undefined),
  }));
  checkDecimalMarks(numeric, delimiter, source);
  checkThousands(rows, at, source);
  const labelled = columns
    .filter((column) => column.at !== at && ![cycle, site, note, time].includes(column))
    .map((column) => ({ ...column, set: sheet.addColumn(column.heading, top) }));

  const wells = new ReadingsByWell();
  for (const { line, cells, well } of rows) {
    const numberUnder = (column: Column): number => {
      const number = parseNumber(cells[column.at] ?? '');
      if (number !== undefined) return number;
      throw badLine(
        source,
        line,
        `${quote(cells[column.at] ?? '')} under ${quote(column.heading)} is not a number.`,
      );
    };
    const name = sheet.addWell(well, line);
    const before = wells.readings.get(name)?.at(-1);
    if (!before) for (const column of labelled) column.set(well, cells[column.at] ?? '', line);
    const timeS = time ? numberUnder(time) * perUnitS : 0;
    const nth = cycle ? numberUnder(cycle) : site ? 1 : (before?.cycle ?? 0) + 1;
    const isSite = site !== undefined && nth === before?.cycle;
    if (before && !isSite && !(nth > before.cycle && timeS > before.timeS)) {
      const why = time
        ? 'is read again, but not later than before. Keep one plate per file, in the order of time.'
        : 'is there twice. Keep one line per well, or add a column "time_s" or "time_min" for kinetics.';
      throw badLine(source, line, `${name} ${why}`);
    }
    const text = cells[at] ?? '';
    const value = parseNumber(text) ?? null;
    const reason = text ? `${quote(text)} is not a number` : cells[note?.at ?? -1] || 'the cell is empty';
    wells.add(name, { cycle: nth, timeS, value, reason: value === null ? reason : undefined });
  }
  if (!cycle && !site) cyclesByTime([...wells.readings.values()]);
  const { labels, notes } = sheet.finish();
  return { data: { unit, readings: wells.readings, labels }, notes, leftOut: leftOutIn({ columns, rows }) };
}
