import { setImmediate as nextTurn, setTimeout as rest } from 'node:timers/promises';
import { firstFrom } from '../../shared/chart/search';
import { throwIfAborted } from '../../shared/errors';
import type { RunDetails, RunEvent, RunRow } from '../../shared/runs/records';
import type { RunStore } from './store';

/** A page takes a fraction of a millisecond, so that polling is not held up while a long run is read. */
const READINGS_PER_PAGE = 128;
/** While a run is under way, reading rests this often, so that most replies find the process idle. */
const PAGES_BETWEEN_RESTS = 3;
const EVENTS_PER_PAGE = 200;

/** Row numbers: `end` is one past the last. */
export interface RowRange {
  first: number;
  end: number;
}

export interface TimeSpan {
  fromS?: number;
  toS?: number;
}

/** `isLate` must hold for every row after one that it holds for. */
export function firstRowWhere(store: RunStore, run: RunDetails, isLate: (row: RunRow) => boolean): number {
  return firstFrom(1, run.rowCount, (index) => Number(store.rows(run, index, 1).every(isLate)));
}

/** To the millisecond, as elapsed time is shown, so that a span typed from a CSV includes both of its ends. */
export function rowsInSpan(
  store: RunStore,
  run: RunDetails,
  { fromS = 0, toS = Infinity }: TimeSpan,
): RowRange {
  return {
    first: firstRowWhere(store, run, (row) => Math.round(row.elapsedMs) / 1000 >= fromS),
    end: firstRowWhere(store, run, (row) => Math.round(row.elapsedMs) / 1000 > toS),
  };
}

/** Reads any number of rows in flat memory, and lets other work run between pages. */
export async function* rowPages(
  store: RunStore,
  run: RunDetails,
  { first, end }: RowRange = { first: 0, end: run.rowCount },
  signal?: AbortSignal,
): AsyncGenerator<RunRow[]> {
  const size = Math.ceil(READINGS_PER_PAGE / (run.channels.length + 2));
  for (let next = first, pages = 1; next < end; next += size, pages++) {
    throwIfAborted(signal);
    const count = Math.min(size, end - next);
    const page = store.rows(run, next, count);
    // Throws when the run is being deleted, so that part of it is never taken for the whole.
    if (page.length < count) store.get(run.id);
    yield page;
    await (store.isWriting && pages % PAGES_BETWEEN_RESTS === 0 ? rest(1) : nextTurn());
  }
}

export function* eachEvent(store: RunStore, run: RunDetails, first = 0): Generator<RunEvent> {
  for (let next = first; next < run.eventCount; next += EVENTS_PER_PAGE) {
    yield* store.events(run, next, Math.min(EVENTS_PER_PAGE, run.eventCount - next));
  }
}
