import type { Command } from 'commander';
import { csvLines } from '../../../main/runs/export/csv-lines';
import { exportRun } from '../../../main/runs/export/export-run';
import type { RunStore } from '../../../main/runs/store';
import { BenchlineError } from '../../../shared/errors';
import type { ExportOptions } from '../../../shared/runs/export-options';
import { interruptible } from '../interrupt';
import { numberOption } from '../options';
import { addChannelOption, addCsvOptions, reportExport, withStore, type CsvFlags } from '../run-output';

interface Flags extends CsvFlags {
  channel?: string[];
  from?: number;
  to?: number;
  plate?: boolean;
  outputs?: boolean;
}

function runIdOf(store: RunStore, text: string): number {
  const id = text === 'latest' ? store.list()[0]?.id : /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  if (id !== undefined) return id;
  throw new BenchlineError(
    'unknown-name',
    `There is no run "${text}" in ${store.path}. "benchline runs" lists them.`,
  );
}

/** Waits for each write, so that a slow reader cannot fill memory, and ends when the reader has gone. */
async function printLines(batches: AsyncIterable<string[]>): Promise<void> {
  for await (const lines of batches) {
    if (await new Promise((resolve) => process.stdout.write(lines.join(''), resolve))) return;
  }
}

function showProgress(fraction: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(fraction < 1 ? `${Math.round(fraction * 100)}%\r` : '    \r');
}

export function addExportCommand(program: Command): void {
  addChannelOption(addCsvOptions(program.command('export')))
    .description('write a stored run as CSV, or as a workbook when --out ends in .xlsx')
    .argument('<RUN>', 'its number, or "latest"')
    .option('--from <S>', 'only from this elapsed time on', numberOption({ min: 0 }))
    .option('--to <S>', 'only up to this elapsed time', numberOption({ min: 0 }))
    .option('--plate', 'lay a well scan out as the plate')
    .option('--outputs', "add a column for each output's state")
    .action(
      (
        text: string,
        { out, channel, from, to, plate, outputs, semicolons, details }: Flags,
        command: Command,
      ) =>
        withStore(command, async (store) => {
          const id = runIdOf(store, text);
          const shape = plate ? 'plate' : 'rows';
          const options: ExportOptions = {
            channels: channel,
            fromS: from,
            toS: to,
            shape,
            outputs,
            semicolons,
            details,
          };
          if (out === undefined) return printLines(csvLines(store, store.get(id), options));
          reportExport(
            await interruptible((signal) =>
              exportRun(store, id, out, options, { signal, onProgress: showProgress }),
            ),
          );
        }),
    );
}
