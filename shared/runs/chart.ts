import type { Points, Span } from '../chart/reduce';
import type { RunChannel, RunEvent } from './records';

/** A run, reduced to what a chart can show. Times are elapsed times. */
export interface RunTraces {
  span: Span;
  traces: (RunChannel & { points: Points })[];
  marks: { atMs: number; text: string; kind: RunEvent['kind'] }[];
}

export interface TraceRequest {
  /** Left out: all of the run. */
  span?: Span;
  /** Without a span: no more than this much, up to the run's present end. */
  lastMs?: number;
  columns: number;
}
