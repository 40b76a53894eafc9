import { setMaxListeners } from 'node:events';
import { channelsOf } from '../../shared/bench/channels';
import type { Reading } from '../../shared/bench/io-state';
import { BenchlineError, hasCode, throwIfAborted } from '../../shared/errors';
import type { RecordingOptions } from '../../shared/runs/recording';
import type { RunOutcome, RunTags } from '../../shared/runs/records';
import type { Bench } from '../bench/bench';
import { onAbort, sleep, type Cancel } from '../clock';
import { beginRun, channelOf } from './begin-run';
import { firstAtMs, inputChannels } from './input-channels';
import type { RunStore } from './store';
import { outcomeOf, type RunWriter } from './writer';

/** Polled readings that come within this time share a row. */
const ROW_SPAN_MS = 100;
/** With nothing answering, "as fast as the line allows" would be as fast as the disk fills. */
const SILENT_INTERVAL_MS = 100;

export interface Recording {
  run: RunWriter;
  /** Never rejects. */
  done: Promise<RunOutcome>;
  stop(): Promise<RunOutcome>;
}

interface Source {
  bench: Bench;
  names: string[];
  signal: AbortSignal;
  addRow(readings: Reading[]): void;
}

/** Reads every channel at a fixed interval. A tick that is missed is left out, not made up for. */
async function readAtInterval(
  { bench, names, signal, addRow }: Source,
  intervalMs: number,
  endMs: number,
): Promise<void> {
  const { clock } = bench;
  const startMs = clock.nowMs();
  const read = (): Promise<Reading[]> => bench.io.read(names, { signal });
  let ahead: Promise<Reading[]> | undefined;
  for (let tick = 0, answered = false; ;) {
    const reading = ahead ?? read();
    // With the next row's requests already queued, the wire does not wait while this one is stored.
    ahead = intervalMs === 0 && answered ? read() : undefined;
    ahead?.catch(() => undefined);
    const readings = await reading;
    answered = readings.some(({ value }) => value !== null);
    addRow(readings);
    throwIfAborted(signal);
    const nowMs = clock.nowMs();
    const soonestMs = nowMs + (answered ? 0 : SILENT_INTERVAL_MS);
    // Half a tick late is still nearer to this tick than to the next.
    if (intervalMs > 0) tick = Math.max(tick + 1, Math.round((soonestMs - startMs) / intervalMs));
    const dueMs = Math.max(soonestMs, startMs + tick * intervalMs);
    if (dueMs > nowMs) await sleep(clock, Math.min(dueMs, endMs) - nowMs, signal);
    if (dueMs >= endMs) return;
  }
}

/** Keeps every reading that polling makes, once. */
function followPolling({ bench, names, signal, addRow }: Source, endMs: number): Promise<void> {
  const row = new Map<string, Reading>();
  let cancelRow: Cancel | undefined;
  const closeRow = (): void => {
    cancelRow?.();
    const readings = [...row.values()];
    row.clear();
    if (readings.length > 0) addRow(readings);
  };
  const take = (batch: readonly Reading[]): void => {
    const readings = batch.filter(({ channel }) => names.includes(channel));
    if (readings.some(({ channel }) => row.has(channel))) closeRow();
    if (readings.length > 0 && row.size === 0) cancelRow = bench.clock.after(ROW_SPAN_MS, closeRow);
    for (const reading of readings) row.set(reading.channel, reading);
    if (row.size === names.length) closeRow();
  };
  const cancels = [bench.io.readings.on(take), bench.io.startPolling()];
  // A virtual clock would leap to a timer that is set for never.
  const ended =
    endMs === Infinity
      ? new Promise<void>((_, reject) => onAbort(signal, reject))
      : sleep(bench.clock, endMs - bench.clock.nowMs(), signal);
  return ended.finally(() => {
    for (const cancel of cancels) cancel();
    closeRow();
  });
}

/** Adds them to `names`, which the reading and the bench's list of what is in use both go by. */
function takeInNewChannels(bench: Bench, run: RunWriter, names: string[]): void {
  for (const input of bench.io.inputs().filter(({ name }) => !names.includes(name))) {
    names.push(input.name);
    run.addChannel(channelOf(input), bench.config);
    run.addEvent(
      'device',
      `"${input.name}" was added to the bench, and is recorded from here on.`,
      input.name,
    );
  }
}

/** Records input channels until it is stopped, or has its count or duration. Drives nothing. */
export function startRecording(
  bench: Bench,
  store: RunStore,
  { name, operator, sampleId, notes, ...options }: RecordingOptions & Partial<RunTags> = {},
): Recording {
  const { intervalS, count = Infinity, durationS = Infinity } = options;
  const names = [...new Set(options.channels ?? channelsOf(bench.config).map((channel) => channel.name))];
  if (names.length === 0) {
    throw new BenchlineError(
      'invalid-input',
      'The bench has no input channels to record. Add one on the Devices screen.',
    );
  }
  const tags = { name: name || 'Recording', operator, sampleId, notes };
  const run = beginRun(bench, store, {
    kind: 'log',
    ...tags,
    channels: inputChannels(bench.io, names),
    recipe: options,
  });
  const activity = bench.activities.begin({
    kind: 'recording',
    label: `the recording "${tags.name}"`,
    inputs: names,
  });
  if (!options.channels) run.finished.on(bench.configChanged.on(() => takeInNewChannels(bench, run, names)));
  const stopper = new AbortController();
  // Every module's queued read listens to it.
  setMaxListeners(0, stopper.signal);
  for (const signal of [activity.signal, run.signal]) onAbort(signal, (error) => stopper.abort(error));

  const addRow = (readings: Reading[]): void => {
    if (run.signal.aborted || run.rowCount >= count) return;
    run.addRow({ readings }, firstAtMs(readings));
    if (run.rowCount >= count) stopper.abort();
  };
  const source = { bench, names, signal: stopper.signal, addRow };
  const endMs = bench.clock.nowMs() + durationS * 1000;
  // Being stopped is how a recording without a count or duration is meant to end.
  const isWhole = (): boolean => run.rowCount >= count || (count === Infinity && durationS === Infinity);
  const done = (
    intervalS === undefined ? followPolling(source, endMs) : readAtInterval(source, intervalS * 1000, endMs)
  )
    .then(
      () => run.finish(),
      (error: unknown) => run.finish(hasCode(error, 'aborted') && isWhole() ? undefined : outcomeOf(error)),
    )
    .finally(() => activity.end());
  const stop = (): Promise<RunOutcome> => {
    stopper.abort(new BenchlineError('aborted', 'The recording was stopped before its end.'));
    return done;
  };
  return { run, done, stop };
}
