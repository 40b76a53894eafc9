import { sameText } from '../../shared/analysis/labels';
import { requireWell } from '../../shared/plate/wells';
import type { Choices } from '../importers/choices';
import { importTable, recognise } from '../importers/import-table';
import { LARGEST_PLATE } from '../importers/label-sheet';
import { badFile, quote } from '../importers/refuse';
import type { TableText } from '../importers/table';
import { readWellList, type WellList } from '../importers/well-list';

export type Column = WellList['columns'][number];

/** A reader's grid is one reading of each well, like a list with a line for each. */
export function readingsList(
  table: TableText,
  choices: Choices,
  notes: string[],
): WellList & { delimiter: string } {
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
    rows: wells.map(({ well, values }) => ({
      line: 1,
      well: requireWell(well, LARGEST_PLATE),
      cells: values,
    })),
  };
}

/** By its heading, with or without a unit in brackets. */
export function findChannel(
  columns: readonly Column[],
  channel: string,
  source: string,
): Column & { unit: string } {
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
