import type { Command } from 'commander';
import { checkDestination } from '../../main/runs/export/destination';
import { exportRun } from '../../main/runs/export/export-run';
import { RowFormat } from '../../main/runs/export/row-format';
import { RunStore } from '../../main/runs/store';
import { outcomeOf, type RunWriter } from '../../main/runs/writer';
import { BenchlineError, toFault } from '../../shared/errors';
import { countOf } from '../../shared/imported';
import type { ExportOptions } from '../../shared/runs/export-options';
import type { RunTags } from '../../shared/runs/records';
import { dataDirOf, progress } from './options';
import { writeOutputAside } from './write-aside';

/** Rows that nobody reads wait in memory, up to this much. */
const LONGEST_BACKLOG_CHARACTERS = 2 ** 25;

export interface CsvFlags {
  out?: string;
  semicolons?: boolean;
  details: boolean;
}

export interface RunOutput {
  store: RunStore;
  /** Only those that were given. */
  tags: Partial<RunTags>;
  /** Call it as soon as the run exists. */
  follow(run: RunWriter): void;
}

export function addCsvOptions(command: Command): Command {
  return command
    .option('--out <CSV>', 'write the CSV to this file, not to standard output')
    .option('--semicolons', 'use semicolons and decimal commas')
    .option('--no-details', "do not write the run's details in a JSON file beside the CSV");
}

export function addChannelOption(command: Command): Command {
  const collect = (name: string, names: string[] = []): string[] => [...names, name];
  return command.option('--channel <NAME>', 'only this channel; can be repeated', collect);
}

export function addRunOptions(command: Command): Command {
  return addCsvOptions(command)
    .option('--name <TEXT>', "the run's name")
    .option('--operator <TEXT>', 'who runs it')
    .option('--sample-id <TEXT>', 'what is measured');
}

export async function withStore<T>(command: Command, work: (store: RunStore) => Promise<T> | T): Promise<T> {
  const store = new RunStore(dataDirOf(command));
  try {
    return await work(store);
  } finally {
    store.close();
  }
}

export function reportExport({ path, rowCount }: { path: string; rowCount: number }): void {
  progress(`Wrote ${countOf(rowCount, 'row')} to ${path}`);
}

function printAsItHappens(store: RunStore, run: RunWriter, options: ExportOptions): void {
  const format = new RowFormat(run.run, options);
  run.saveNow();
  const earlier = store.get(run.id);
  const events = store.events(earlier);
  process.stdout.write(format.header());
  for (const row of store.rows(earlier)) {
    const due = events.findIndex(({ elapsedMs }) => elapsedMs > row.elapsedMs);
    for (const event of events.splice(0, due < 0 ? events.length : due)) format.events.add(event);
    process.stdout.write(format.line(row));
  }
  for (const event of events) format.events.add(event);
  run.eventAdded.on((event) => format.events.add(event));
  const stopPrinting = run.rowAdded.on((row) => {
    process.stdout.write(format.line(row));
    if (process.stdout.writableLength < LONGEST_BACKLOG_CHARACTERS) return;
    stopPrinting();
    process.exitCode = 1;
    progress(
      `Standard output is not being read, so its CSV ends at row ${run.rowCount}. The run goes on: "benchline export ${run.id}" gives all of it.`,
    );
  });
}

async function save(store: RunStore, id: number, path: string, options: ExportOptions): Promise<void> {
  try {
    reportExport(await exportRun(store, id, path, options));
  } catch (error) {
    const { code, message, details } = toFault(error);
    throw new BenchlineError(
      code,
      `${message} The run is stored: "benchline export ${id}" gives its CSV.`,
      details,
    );
  }
}

/** Gives `work` the store, and the user the run's CSV however the run ends. Fails unless the run completed. */
export async function withRunOutput(
  command: Command,
  work: (output: RunOutput) => Promise<unknown>,
): Promise<void> {
  const { out, semicolons, details, name, operator, sampleId } = command.opts<CsvFlags & Partial<RunTags>>();
  const tags = Object.fromEntries(Object.entries({ name, operator, sampleId }).filter(([, value]) => value));
  writeOutputAside();
  if (out !== undefined) await checkDestination(out);
  await withStore(command, async (store) => {
    let followed: RunWriter | undefined;
    const follow = (run: RunWriter): void => {
      followed = run;
      progress(`Run ${run.id}: ${run.run.name}${run.run.simulated ? ' (simulated)' : ''}`);
      if (out === undefined) printAsItHappens(store, run, { semicolons });
    };
    const failure = await work({ store, tags, follow }).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    const outcome = followed?.finish(failure && outcomeOf(failure.error));
    const stopped = outcome?.status === 'completed' ? undefined : outcome?.message;
    try {
      if (followed && out !== undefined) await save(store, followed.id, out, { semicolons, details });
    } catch (error) {
      if (stopped) progress(stopped);
      throw error;
    }
    if (failure) throw failure.error;
    if (outcome && outcome.status !== 'completed')
      throw new BenchlineError('aborted', stopped ?? 'The run was stopped.');
  });
}
