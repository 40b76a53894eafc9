import type { Command } from 'commander';
import { analyseFile, analyseStored } from '../../../main/analysis/analyse-source';
import { writeResultFile } from '../../../main/analysis/result-file';
import { detailTables, formatCell, summaryTable } from '../../../shared/analysis/tables';
import { BenchlineError } from '../../../shared/errors';
import type { Answers } from '../../../shared/import-choices';
import type { ResultTable } from '../../../shared/runs/results';
import { print, printJson, progress } from '../options';
import { withStore } from '../run-output';
import { printable } from './import';

const WIDEST_COLUMN = 30;

interface Flags extends Answers {
  json?: boolean;
  out?: string;
  semicolons?: boolean;
  map?: string;
  mapSheet?: string;
  mapWellColumn?: string;
  mapBelow?: string;
}

function tableText({ name, columns, rows }: ResultTable): string {
  const lines = [columns, ...rows].map((row) => row.map((cell) => printable(formatCell(cell))));
  const widths = columns.map((_, at) =>
    lines.reduce((most, line) => Math.max(most, line[at]?.length ?? 0), 0),
  );
  const padded = lines.map((line) =>
    line.map((cell, at) => cell.padEnd(Math.min(widths[at] ?? 0, WIDEST_COLUMN))),
  );
  return [name, ...padded.map((line) => line.join('  ').trimEnd())].join('\n');
}

export function addAnalyseCommand(program: Command): void {
  program
    .command('analyse')
    .description('work out blanks, replicates, slopes and concentrations for a plate')
    .argument('<RUN|CSV>', 'a well scan\'s number, "latest", or a CSV file or workbook with a "well" column')
    .argument('[ANALYSIS]', "an analysis file, or a protocol that has an analysis; left out, the run's own")
    .option('--json', 'print the results as JSON')
    .option('--out <FILE>', 'write the results to a .csv, .xlsx or .json file')
    .option('--semicolons', 'use semicolons and decimal commas in the CSV')
    .option('--map <FILE>', 'a plate map to add to the labels')
    .option('--sheet <NAME>', 'the sheet of a workbook')
    .option('--well-column <HEADING>', 'the column that has the wells')
    .option('--below <WHAT>', 'lines after a gap in a grid: legend or wells')
    .option('--map-sheet <NAME>', 'as --sheet, for the map alone')
    .option('--map-well-column <HEADING>', 'as --well-column, for the map alone')
    .option('--map-below <WHAT>', 'as --below, for the map alone')
    .action(async (source: string, analysis: string | undefined, flags: Flags, command: Command) => {
      const { json, out, semicolons, map, mapSheet, mapWellColumn, mapBelow, ...answers } = flags;
      const mapAnswers = { sheet: mapSheet, wellColumn: mapWellColumn, below: mapBelow };
      const request = { analysis, map, answers, mapAnswers };
      const result = /^(\d+|latest)$/.test(source)
        ? await withStore(command, (store) => {
            const id = source === 'latest' ? (store.list()[0]?.id ?? 1) : Number(source);
            return analyseStored(store, id, request);
          })
        : await analyseFile(source, request);
      const failure = result.fit?.parameters === null ? result.fit.problem : null;
      for (const message of result.messages) if (message !== failure) progress(printable(message));
      if (out !== undefined) await writeResultFile(out, result, semicolons);
      if (json) printJson(result);
      else if (out === undefined)
        print([summaryTable(result), ...detailTables(result)].map(tableText).join('\n\n'));
      if (failure) throw new BenchlineError('invalid-input', failure);
    });
}
