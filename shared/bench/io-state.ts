import type { OutputValue } from './io-config';

/** One channel at one moment. `atMs` is on the bench's monotonic clock; digital inputs read 0 or 1. */
export type Reading = { channel: string; atMs: number } & (
  { value: number } | { value: null; reason: string }
);

export interface InputInfo {
  name: string;
  kind: 'analog' | 'digital' | 'counter';
  /** After scaling. Undefined until the module has answered, since only it knows its range. */
  unit: string | undefined;
  color?: string;
}

export interface OutputState {
  name: string;
  kind: 'relay' | 'analog';
  unit?: string;
  range?: [low: number, high: number];
  /** As the module last reported it; null when that is not known. */
  value: OutputValue | null;
  /** Why the value is unknown or the last write failed. */
  problem?: string;
}
