import { version } from '../../package.json';
import type { InputInfo } from '../../shared/bench/io-state';
import { BenchlineError } from '../../shared/errors';
import type { RunChannel, RunKind, RunLayout, RunTags } from '../../shared/runs/records';
import type { Bench } from '../bench/bench';
import { OutputLog } from './output-log';
import type { RunStore } from './store';
import type { RunWriter } from './writer';

export function channelOf({ name, unit = '', color }: InputInfo): RunChannel {
  return { name, unit, color };
}

function follow(bench: Bench, writer: RunWriter): RunWriter {
  for (const { channel, text } of bench.alarms.active())
    writer.addEvent('alarm', `From before the start: ${text}`, channel);
  writer.finished.on(bench.events.on(({ kind, text, subject }) => writer.addEvent(kind, text, subject)));
  const outputs = writer.run.outputs?.length ? new OutputLog(bench, writer.run.outputs) : undefined;
  writer.outputsAt = (atMs) => outputs?.changedBy(atMs);
  const look = (): void => {
    outputs?.look();
    // A module that had not answered at the start gives its channels their units when it does.
    writer.learnUnits(bench.io.inputs());
    writer.learnUnits(bench.io.outputs(), 'outputs');
  };
  writer.finished.on(bench.io.changed.on(look));
  return writer;
}

/** Begins a log, scan or sequence. The run takes in the bench's events until it is finished. */
export function beginRun(
  bench: Bench,
  store: RunStore,
  request: RunTags & RunLayout & { kind: RunKind },
): RunWriter {
  bench.activities.assertUnsealed();
  const { config, simulated, clock } = bench;
  const outputs = bench.io.outputs().map(({ name, unit = '' }) => ({ name, unit }));
  const run = {
    ...request,
    bench: config,
    devices: bench.devices(),
    outputs,
    appVersion: version,
    simulated,
  };
  return follow(bench, store.begin(run, clock));
}

/** Goes on with a run that ended early, and marks the break. */
export function resumeRun(bench: Bench, store: RunStore, id: number): RunWriter {
  const run = store.get(id);
  if (run.simulated !== bench.simulated) {
    const made = run.simulated ? 'on the simulator' : 'on real devices';
    throw new BenchlineError('invalid-input', `Run ${id} was made ${made}, and can only be resumed there.`);
  }
  const writer = store.reopen(id, bench.clock);
  writer.addEvent(
    'gap',
    `Resumed after the run was ${run.status === 'interrupted' ? 'interrupted' : 'stopped'}.`,
  );
  return follow(bench, writer);
}
