import { BenchlineError } from '../../../shared/errors';
import type { ExportOptions } from '../../../shared/runs/export-options';
import type { RunDetails, RunRow } from '../../../shared/runs/records';
import { eachEvent, rowPages, rowsInSpan } from '../paging';
import type { RunStore } from '../store';
import { plateLines } from './plate-format';
import { RowFormat } from './row-format';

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
): AsyncGenerator<string[]> {
  const format = new RowFormat(run, options);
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

/** A run's CSV, a few lines at a time. The first line is the header. */
export function csvLines(
  store: RunStore,
  run: RunDetails,
  options: ExportOptions,
  { signal, onProgress }: ExportControl = {},
): AsyncGenerator<string[]> {
  if ((options.fromS ?? 0) > (options.toS ?? Infinity)) {
    throw new BenchlineError('invalid-input', 'The time span ends before it begins. Swap its two ends.');
  }
  const range = rowsInSpan(store, run, options);
  async function* pages(): AsyncGenerator<RunRow[]> {
    let [done, shownPercent] = [0, 0];
    for await (const page of rowPages(store, run, range, signal)) {
      yield page;
      done += page.length;
      const percent = Math.floor((100 * done) / (range.end - range.first));
      if (percent > shownPercent) onProgress?.((shownPercent = percent) / 100);
    }
  }
  return options.shape === 'plate'
    ? plateLines(run, options, pages())
    : rowLines(store, run, options, pages());
}
