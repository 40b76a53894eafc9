import { BenchlineError } from '../../../shared/errors';
import type { ExportOptions } from '../../../shared/runs/export-options';
import type { RunDetails, RunRow } from '../../../shared/runs/records';
import { plateAdditions } from '../../analysis/for-export';
import { withOutputs } from '../output-log';
import { eachEvent, rowPages, rowsInSpan } from '../paging';
import type { RunStore } from '../store';
import { Cells, type CellWriter } from './cells';
import { plateLines } from './plate-format';
import { RowFormat, type RowAdditions } from './row-format';

export interface ExportControl {
  signal?: AbortSignal;
  /** From 0 to 1, at most a hundred times. */
  onProgress?: (fraction: number) => void;
}

async function* rowLines(
  store: RunStore,
  run: RunDetails,
  options: ExportOptions,
  pages: AsyncIterable<RunRow[]>,
  format: RowFormat,
): AsyncGenerator<string[]> {
  const { fromS = 0, toS = Infinity } = options;
  const events = eachEvent(store, run);
  let next = events.next();
  const line = (row: RunRow, upToMs: number): string => {
    for (; !next.done && next.value.elapsedMs <= upToMs; next = events.next()) {
      if (next.value.elapsedMs >= fromS * 1000) format.events.add(next.value);
    }
    return format.line(row, upToMs);
  };
  yield [format.header()];
  // One row is held back, since the last one's note also takes the events that came after it.
  let held: RunRow | undefined;
  for await (const page of pages) {
    const lines = [];
    for (const row of page) {
      if (!format.shows(row)) continue;
      if (held) lines.push(line(held, held.elapsedMs));
      held = row;
    }
    yield lines;
  }
  if (held) yield [line(held, toS * 1000)];
}

/** A run's rows, a few lines at a time. The first line is the header. */
export function runLines(
  store: RunStore,
  run: RunDetails,
  options: ExportOptions,
  { signal, onProgress }: ExportControl,
  cells: CellWriter,
  additions: RowAdditions,
): AsyncGenerator<string[]> {
  if ((options.fromS ?? 0) > (options.toS ?? Infinity)) {
    throw new BenchlineError('invalid-input', 'The time span ends before it begins. Swap its two ends.');
  }
  const range = rowsInSpan(store, run, options);
  // An output's state was stored when it last changed, which may be before the span.
  const first = options.outputs ? 0 : range.first;
  const read = rowPages(store, run, { first, end: range.end }, signal);
  async function* pages(): AsyncGenerator<RunRow[]> {
    let done = 0;
    let shownPercent = 0;
    for await (const page of options.outputs ? withOutputs(read) : read) {
      yield page.slice(Math.max(0, range.first - first - done));
      done += page.length;
      const percent = Math.floor((100 * done) / (range.end - first));
      if (percent > shownPercent) onProgress?.((shownPercent = percent) / 100);
    }
  }
  return options.shape === 'plate'
    ? plateLines(run, options, pages(), cells)
    : rowLines(store, run, options, pages(), new RowFormat(run, options, cells, additions));
}

export async function* csvLines(
  store: RunStore,
  run: RunDetails,
  options: ExportOptions,
  control: ExportControl = {},
): AsyncGenerator<string[]> {
  const additions = await plateAdditions(store, run, control.signal);
  yield* runLines(store, run, options, control, new Cells(options.semicolons), additions);
}
