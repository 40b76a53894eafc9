import type { Reading } from '../../shared/bench/io-state';
import { findNamed } from '../../shared/bench/names';
import type { RunChannel } from '../../shared/runs/records';
import type { BenchIo } from '../bench/io/bench-io';
import { channelOf } from './begin-run';

export function inputChannels(io: BenchIo, names: readonly string[]): RunChannel[] {
  const inputs = io.inputs();
  return names.map((name) => channelOf(findNamed(inputs, name, 'input')));
}

/** When the first of them was read. */
export function firstAtMs(readings: readonly Reading[]): number {
  return Math.min(...readings.map(({ atMs }) => atMs));
}
