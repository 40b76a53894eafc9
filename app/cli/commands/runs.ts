import type { Command } from 'commander';
import type { RunSummary } from '../../../shared/runs/records';
import { formatDuration } from '../../../shared/runs/time';
import { print, printJson, progress } from '../options';
import { withStore } from '../run-output';

const HEADINGS = ['Run', 'Started', 'Kind', 'Status', 'Lasted', 'Rows', 'Name'];

function cellsOf(run: RunSummary): string[] {
  return [
    String(run.id),
    run.startedAt.slice(0, 19).replace('T', ' '),
    run.kind,
    run.verdict ? `${run.status}, ${run.verdict}` : run.status,
    formatDuration(run.durationS),
    String(run.rowCount),
    run.name + (run.simulated ? ' (simulated)' : ''),
  ];
}

function printTable(rows: string[][]): void {
  const widths = HEADINGS.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  for (const row of rows)
    print(
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    );
}

export function addRunsCommand(program: Command): void {
  program
    .command('runs')
    .description('list the stored runs, newest first')
    .option(
      '--search <TEXT>',
      'only runs with these words in their name, operator, sample id, notes, serial numbers or date',
    )
    .option('--json', 'print JSON')
    .action(({ search, json }: { search?: string; json?: boolean }, command: Command) =>
      withStore(command, (store) => {
        const runs = store.list({ text: search });
        if (json) printJson(runs);
        else if (runs.length === 0) progress(`No runs found in ${store.path}`);
        else printTable([HEADINGS, ...runs.map(cellsOf)]);
      }),
    );
}
