import { setImmediate as nextTurn } from 'node:timers/promises';
import { Reducer, type Span } from '../../shared/chart/reduce';
import { firstFrom } from '../../shared/chart/search';
import { throwIfAborted } from '../../shared/errors';
import type { RunTraces, TraceRequest } from '../../shared/runs/chart';
import type { RunDetails } from '../../shared/runs/records';
import { eachEvent, rowPages, rowsInSpan } from './paging';
import type { RunStore } from './store';

const SHORTEST_SPAN_MS = 1000;
const MOST_MARKS = 200;
const EVENTS_PER_TURN = 100;
/** Rows beyond each end of the span, which carry the lines to its edges. */
const EDGE_ROWS = 16;

/** At most one mark in each stretch of the span, where switching gives way to anything else. */
async function marksAndGaps(
  store: RunStore,
  run: RunDetails,
  [fromMs, toMs]: Span,
  signal?: AbortSignal,
): Promise<{ marks: RunTraces['marks']; gapsMs: number[] }> {
  const marks = new Map<number, RunTraces['marks'][number]>();
  const gapsMs: number[] = [];
  const first = firstFrom(
    fromMs,
    run.eventCount,
    (index) => store.events(run, index, 1)[0]?.elapsedMs ?? Infinity,
  );
  const lastSet = new Map<string | undefined, string>();
  let count = 0;
  for (const { elapsedMs: atMs, kind, text, subject } of eachEvent(store, run, first)) {
    if (atMs > toMs) break;
    // A line that is down gives missing readings. Only a gap in the run itself has no rows to show it.
    if (kind === 'gap' && subject === undefined) gapsMs.push(atMs);
    const stretch = Math.floor((MOST_MARKS * (atMs - fromMs)) / (toMs - fromMs));
    // A scan switches its lamp at every well, and a sequence may set an output to what it already is.
    const isRoutine =
      kind === 'edit' || (kind === 'output' && (run.kind === 'scan' || lastSet.get(subject) === text));
    if (kind === 'output') lastSet.set(subject, text);
    if (!isRoutine && (marks.get(stretch)?.kind ?? 'output') === 'output')
      marks.set(stretch, { atMs, text, kind });
    if (++count % EVENTS_PER_TURN === 0) await nextTurn();
    throwIfAborted(signal);
  }
  return { marks: [...marks.values()], gapsMs };
}

export async function runTraces(
  store: RunStore,
  run: RunDetails,
  request: TraceRequest,
  signal?: AbortSignal,
): Promise<RunTraces> {
  const endMs = Math.max(run.durationS * 1000, SHORTEST_SPAN_MS);
  const { columns, lastMs = Infinity, span = [Math.max(0, endMs - lastMs), endMs] } = request;
  const { marks, gapsMs } = await marksAndGaps(store, run, span, signal);
  const traces = run.channels.map((channel) => ({ channel, reducer: new Reducer(span, columns) }));
  const reducers = new Map(traces.map(({ channel, reducer }) => [channel.name, reducer]));
  const { first, end } = rowsInSpan(store, run, { fromS: span[0] / 1000, toS: span[1] / 1000 });
  const range = { first: Math.max(0, first - EDGE_ROWS), end: Math.min(run.rowCount, end + EDGE_ROWS) };
  const missing = new Map<string, number>();
  const places = new Set<string>();
  const breakLines = (atMs: number): void => reducers.forEach((reducer) => reducer.add(atMs, null));
  for await (const page of rowPages(store, run, range, signal)) {
    for (const { elapsedMs, readings, well, site, verdict } of page) {
      if (places.size < 2 && readings.length > 0) places.add(`${well} ${site}`);
      for (; (gapsMs[0] ?? Infinity) <= elapsedMs; gapsMs.shift()) breakLines(elapsedMs);
      for (const { channel, value } of readings) {
        reducers.get(channel)?.add(elapsedMs, value);
        if (value === null) missing.set(channel, (missing.get(channel) ?? 0) + 1);
      }
      // A line from one part to the next would show a change that nobody measured.
      if (verdict) breakLines(elapsedMs);
    }
  }
  return {
    span,
    marks,
    traces: traces.map(({ channel, reducer }) => ({
      ...channel,
      points: reducer.points(),
      missing: missing.get(channel.name) ?? 0,
      dots: places.size > 1,
    })),
  };
}
