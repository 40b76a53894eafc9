import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfAborted } from '../../../shared/errors';
import { MOST_SHEET_ROWS, tooLongForExcel, type ExportOptions } from '../../../shared/runs/export-options';
import { channelTable, deviceTable, EVENT_KINDS, factsOfRun } from '../../../shared/runs/facts';
import type { RunDetails } from '../../../shared/runs/records';
import type { ResultTable } from '../../../shared/runs/results';
import { formatOffset } from '../../../shared/runs/time';
import { plateAdditions } from '../../analysis/for-export';
import { checkTable } from '../check-table';
import { eachEvent, rowsInSpan } from '../paging';
import type { RunStore } from '../store';
import { writeCell, type CellWriter } from './cells';
import { runLines, type ExportControl } from './csv-lines';
import type { Sheet } from './workbook';

const LINES_PER_TURN = 100;
const TIME_WIDTH = 24;
const WIDEST = 60;

async function* inBatches(lines: Iterable<string>, signal?: AbortSignal): AsyncGenerator<string[]> {
  const batch = [];
  for (const line of lines) {
    if (batch.push(line) < LINES_PER_TURN) continue;
    yield batch.splice(0);
    await nextTurn();
    throwIfAborted(signal);
  }
  yield batch;
}

function tableSheet({ name, columns, rows }: ResultTable, signal?: AbortSignal): Sheet {
  const top = [columns, ...rows.slice(0, LINES_PER_TURN)];
  const widthOf = (column: number): number =>
    Math.min(
      WIDEST,
      2 + Math.max(...top.map((row) => (typeof row[column] === 'string' ? row[column].length : 10))),
    );
  function* lines(cells: CellWriter): Generator<string> {
    for (const row of [columns, ...rows]) yield cells.line(row.map((value) => writeCell(cells, value)));
  }
  return {
    name,
    widths: columns.map((_, column) => widthOf(column)),
    lines: (cells) => inBatches(lines(cells), signal),
  };
}

function* factLines(run: RunDetails, cells: CellWriter): Generator<string> {
  const offset = /([+-])(\d\d):(\d\d)$/.exec(run.startedAt) ?? [];
  const offsetMin = Number(`${offset[1]}1`) * (Number(offset[2]) * 60 + Number(offset[3])) || 0;
  const started = cells.time({ elapsedMs: 0, wallMs: Date.parse(run.startedAt), offsetMin });
  for (const [name, value] of factsOfRun(run))
    yield cells.line([cells.text(name), name === 'Started' ? started : cells.text(value)]);
  yield cells.line(
    ['Times', `Local: UTC${formatOffset(offsetMin)} at the start`].map((text) => cells.text(text)),
  );
}

function* eventLines(store: RunStore, run: RunDetails, cells: CellWriter): Generator<string> {
  yield cells.line(['time', 'elapsed_s', 'kind', 'text'].map((text) => cells.text(text)));
  for (const event of eachEvent(store, run)) {
    const words = [EVENT_KINDS[event.kind], event.text].map((text) => cells.text(text));
    yield cells.line([cells.time(event), cells.number(event.elapsedMs / 1000, 3), ...words]);
  }
}

/** A run's workbook. The readings come first, with the columns of its CSV. */
export async function runSheets(
  store: RunStore,
  run: RunDetails,
  options: ExportOptions,
  control: ExportControl,
): Promise<Sheet[]> {
  const { signal } = control;
  const { first, end } = rowsInSpan(store, run, options);
  // A choice of channels can leave rows out, and the limit then shows only as they are written.
  const writesEveryRow = options.shape !== 'plate' && !options.channels;
  if (writesEveryRow && end - first >= MOST_SHEET_ROWS)
    throw tooLongForExcel(`Run ${run.id} has ${(end - first).toLocaleString('en-US')} rows, more than`);
  const additions = await plateAdditions(store, run, signal);
  const results = [await checkTable(store, run, signal), ...additions.tables];
  const tablesOf = (tables: ResultTable[]): Sheet[] =>
    tables.filter(({ rows }) => rows.length > 0).map((table) => tableSheet(table, signal));
  return [
    {
      name: 'Readings',
      widths: [TIME_WIDTH, ...Array.from({ length: 2 * run.channels.length + 24 }, () => 17)],
      lines: (cells) => runLines(store, run, options, control, cells, additions),
    },
    ...tablesOf(results),
    {
      name: 'Events',
      widths: [TIME_WIDTH, 11, 15, 100],
      lines: (cells) => inBatches(eventLines(store, run, cells), signal),
    },
    { name: 'Run', widths: [14, WIDEST], lines: (cells) => inBatches(factLines(run, cells)) },
    ...tablesOf([channelTable(run), deviceTable(run)]),
  ];
}
