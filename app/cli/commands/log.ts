import type { Command } from 'commander';
import { onAbort } from '../../../main/clock';
import { startRecording } from '../../../main/runs/recorder';
import type { RunWriter } from '../../../main/runs/writer';
import type { BenchConfig } from '../../../shared/bench/config';
import { BenchlineError } from '../../../shared/errors';
import { missingNotes } from '../../../shared/runs/missing';
import { linesToUse } from '../lines-to-use';
import { numberOption, progress } from '../options';
import { addChannelOption, addRunOptions, withRunOutput } from '../run-output';
import { addBenchOptions, withBench, type BenchJob } from '../with-bench';

interface Flags {
  interval: number;
  count?: number;
  duration?: number;
  channel?: string[];
}

function linesToLog(config: BenchConfig): string[] {
  return linesToUse(config, { inputs: config.inputs.map(({ name }) => name) });
}

/** Gives the reasons for as long as every reading has been missing. */
function watchForSilence(run: RunWriter): () => string[] {
  let reasons: string[] = [];
  const cancel = run.rowAdded.on(({ readings }) => {
    const silent = readings.every(({ value }) => value === null);
    reasons = silent ? missingNotes(readings) : [];
    if (!silent) cancel();
  });
  return () => reasons;
}

async function log(command: Command, { bench, signal }: BenchJob): Promise<void> {
  const { interval: intervalS, count, duration: durationS, channel: channels } = command.opts<Flags>();
  await withRunOutput(command, async ({ store, tags, follow }) => {
    const recording = startRecording(bench, store, { ...tags, channels, intervalS, count, durationS });
    follow(recording.run);
    if (count === undefined && durationS === undefined) progress('Recording. Press Ctrl-C to end.');
    const silence = watchForSilence(recording.run);
    onAbort(signal, () => void recording.stop());
    if (signal.aborted) void recording.stop();
    // The reader has gone, as with `| head`.
    process.stdout.once('error', () => void recording.stop());
    await recording.done;
    if (silence().length > 0) {
      throw new BenchlineError('device-fault', `No channel gave a reading. ${silence().join(' ')}`);
    }
  });
}

export function addLogCommand(program: Command): void {
  addChannelOption(addRunOptions(addBenchOptions(program.command('log'))))
    .description("record the bench's input channels")
    .option(
      '--interval <S>',
      'seconds between rows; 0 is as fast as the line allows',
      numberOption({ min: 0, max: 31_622_400 }),
      1,
    )
    .option('--count <N>', 'end after this many rows', numberOption({ min: 1, integer: true }))
    .option('--duration <S>', 'end after this many seconds', numberOption({ min: 0.001 }))
    .action((_flags: Flags, command: Command) =>
      withBench(command, (job) => log(command, job), { lines: linesToLog }),
    );
}
