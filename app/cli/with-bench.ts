import type { Command } from 'commander';
import { Bench, type BenchOptions } from '../../main/bench/bench';
import { readBenchFile } from '../../main/bench/bench-file';
import { demoOptions } from '../../main/bench/demo';
import { onAbort, systemClock } from '../../main/clock';
import { DemoWorld } from '../../main/simulator/demo-bench';
import type { BenchConfig } from '../../shared/bench/config';
import { onlyLines } from '../../shared/bench/wiring';
import { BenchlineError, throwIfAborted } from '../../shared/errors';
import { interruptible } from './interrupt';
import { progress } from './options';
import { writeOutputAside } from './write-aside';

interface BenchFlags {
  bench?: string;
  demo?: boolean;
  home?: boolean;
}

export interface BenchJob {
  bench: Bench;
  /** Aborts on Ctrl-C, and for a command that moves on an alarm's stop, by which time Stop all is under way. */
  signal: AbortSignal;
  /** Whether unhomed axes may be homed. */
  home: boolean;
}

export function addBenchOptions(command: Command): Command {
  return command.option('--bench <FILE>', 'the bench file').option('--demo', 'use the simulated demo bench');
}

export function addHomeOption(command: Command): Command {
  return command.option('--home', 'home unhomed axes first (--demo implies it)');
}

async function chosenBench({
  bench,
  demo,
}: BenchFlags): Promise<{ config: BenchConfig; options: BenchOptions }> {
  if (bench !== undefined && !demo) return { config: await readBenchFile(bench), options: {} };
  if (bench !== undefined || !demo)
    throw new BenchlineError('invalid-input', 'Give either --bench FILE or --demo.');
  const world = new DemoWorld(systemClock);
  return { config: world.config, options: demoOptions(world) };
}

/** An interrupt makes the whole bench safe, so it also opens the lines that the command had no use for. */
async function stopTheRest(open: Bench, config: BenchConfig, options: BenchOptions): Promise<void> {
  const rest = config.lines
    .map(({ name }) => name)
    .filter((name) => !open.lines.some(({ state }) => state.name === name));
  await using bench = await Bench.open(onlyLines({ ...config, inputs: [], computed: [] }, rest), options);
  (await bench.stopAll()).forEach(progress);
}

const moves = (command: Command): boolean => command.options.some(({ long }) => long === '--home');

/** An alarm acts once, and may do so before the command has begun anything that Stop all could end. */
function untilStopped(bench: Bench, interrupt: AbortSignal): AbortSignal {
  bench.alarms.assertNotStopped();
  const controller = new AbortController();
  onAbort(interrupt, (error) => controller.abort(error));
  bench.events.on(
    ({ kind, text }) => kind === 'stop-all' && controller.abort(new BenchlineError('aborted', text)),
  );
  return controller.signal;
}

/**
 * Opens the bench that the flags name, runs `work`, and closes it.
 * With `lines`, only those are opened and each must be up, so that other programs can use the rest.
 */
export async function withBench<T>(
  command: Command,
  work: (job: BenchJob) => Promise<T>,
  { lines }: { lines?: (config: BenchConfig) => string[] } = {},
): Promise<T> {
  writeOutputAside();
  const flags = command.opts<BenchFlags>();
  const { config, options } = await chosenBench(flags);
  const needed = lines?.(config);
  return interruptible(async (signal) => {
    const bench = await Bench.open(needed ? onlyLines(config, needed) : config, options);
    let stopping: Promise<unknown> | undefined;
    onAbort(
      signal,
      () => (stopping = Promise.all([bench.stopAll('Interrupted.'), stopTheRest(bench, config, options)])),
    );
    try {
      throwIfAborted(signal);
      for (const { error, state } of bench.lines) {
        if (error && needed?.includes(state.name)) throw error;
        if (error) progress(error.message);
      }
      bench.events.on(({ kind, text }) => kind !== 'output' && kind !== 'stop-all' && progress(text));
      for (const { text } of bench.alarms.active()) progress(text);
      bench.alarms.warnings().forEach(progress);
      return await work({
        bench,
        signal: moves(command) ? untilStopped(bench, signal) : signal,
        home: flags.demo === true || flags.home === true,
      });
    } finally {
      await stopping;
      await bench.close();
    }
  });
}
