import type { Points, Span } from '../chart/reduce';
import type { XyData } from '../chart/xy';
import type { InputInfo, OutputState } from './io-state';
import type { BenchEvent } from './state';

export interface LiveInput extends InputInfo {
  /** Null when the latest reading failed, or there has been none. */
  value: number | null;
  reason?: string;
  ageMs: number;
  /** How old a reading may be before it looks old. */
  staleAfterMs: number;
}

export interface LiveState {
  inputs: LiveInput[];
  outputs: OutputState[];
}

/** Times are those of the history. */
export interface LiveView {
  span: Span;
  nowMs: number;
  /** Added to a time, gives milliseconds since 1970. */
  wallOffsetMs: number;
  points: Map<string, Points>;
  events: BenchEvent[];
}

export interface LiveXy extends XyData {
  /** False when the span goes back further than readings are kept one by one. */
  whole: boolean;
}
