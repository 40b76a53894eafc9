import type { Reading } from '../../shared/bench/io-state';
import { findNamed } from '../../shared/bench/names';
import type { RunChannel, RunReading } from '../../shared/runs/records';
import type { BenchIo } from '../bench/io/bench-io';
import { channelOf } from './begin-run';
import type { RunWriter } from './writer';

export function inputChannels(io: BenchIo, names: readonly string[]): RunChannel[] {
  const inputs = io.inputs();
  return names.map((name) => channelOf(findNamed(inputs, name, 'input')));
}

/**
 * Keeps each of a run's columns in one unit. A module that answers late gives its column a unit then; one whose
 * range is changed to another unit gives missing readings, since millivolts under a heading of volts would look right.
 */
export function unitKeeper(io: BenchIo, run: RunWriter): (readings: readonly Reading[]) => RunReading[] {
  const headed = new Map(run.run.channels.map(({ name, unit }) => [name, unit]));
  const reasons = new Map<string, string>();
  run.finished.on(
    io.changed.on(() => {
      for (const { name, unit } of io.inputs()) {
        const first = headed.get(name);
        if (first === undefined || unit === undefined) continue;
        if (first === '') {
          headed.set(name, unit);
          run.setUnit(name, unit);
        } else if (first === unit) reasons.delete(name);
        else reasons.set(name, `its range is now in ${unit}, and this run began in ${first}`);
      }
    }),
  );
  return (readings) =>
    readings.map((reading) => {
      const reason = reasons.get(reading.channel);
      return reason ? { channel: reading.channel, value: null, reason } : reading;
    });
}

/** When the first of them was read. */
export function firstAtMs(readings: readonly Reading[]): number {
  return Math.min(...readings.map(({ atMs }) => atMs));
}
