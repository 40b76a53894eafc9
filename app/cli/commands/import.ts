import type { Command } from 'commander';
import { importFile } from '../../../main/importers/import-file';
import type { Answers } from '../../../shared/import-choices';
import { describeImport, type Imported } from '../../../shared/imported';
import { print, printJson, progress } from '../options';

function detailRows(imported: Imported): (string | number)[][] {
  switch (imported.kind) {
    case 'labware': {
      const { a1Mm, footprintMm, wellShape, wellSizeMm } = imported.plate;
      return [
        ['A1 centre', `${a1Mm[0]} mm from the left, ${a1Mm[1]} mm from the top`],
        ['Wells', `${wellShape}, ${wellSizeMm.join(' × ')} mm`],
        ['Footprint', `${footprintMm.join(' × ')} mm`],
      ];
    }
    case 'plate-map':
      return [
        ['well', ...imported.labels.columns],
        ...imported.labels.wells.map(({ well, values }) => [well, ...values]),
      ];
    case 'positions':
      return [
        ['name', 'x_mm', 'y_mm', 'focus_mm'],
        ...imported.positions.map(({ name, stageMm, focusMm }) => [name, ...stageMm, focusMm ?? '']),
      ];
    case 'focus-map':
      return imported.offsetsUm;
  }
}

/** A control character in a label must not reach the terminal. */
export const printable = (cell: string | number): string => String(cell).replace(/\p{Cc}/gu, ' ');

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('show what is read from labware, a plate map, a position list or a focus map')
    .argument('<FILE>')
    .option('--json', 'print it as JSON, in the form that a protocol takes')
    .option('--sheet <NAME>', 'the sheet of a workbook')
    .option('--layout <LAYOUT>', 'list, grid, transposed, block, positions or focus')
    .option('--well-column <HEADING>', 'the column of a list that has the wells')
    .option('--below <WHAT>', 'lines after a gap in a grid: legend or wells')
    .option('--first-line <WHAT>', "a focus map's first line, if it counts up: heading or values")
    .option('--comma <WHAT>', 'in a focus map with lines such as 0,5: decimal or separator')
    .option('--unit <UNIT>', 'of positions whose headings give none: mm or um')
    .action(async (path: string, { json, ...answers }: Answers & { json?: boolean }) => {
      const { notes, ...content } = await importFile(path, { answers });
      for (const note of notes) progress(note);
      if (json) return printJson(content);
      const imported = { ...content, notes };
      print(describeImport(imported));
      for (const row of detailRows(imported)) print(row.map(printable).join('\t'));
    });
}
