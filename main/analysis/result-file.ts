import { extname } from 'node:path';
import type { AnalysisResult } from '../../shared/analysis/result';
import { allTables, wellsTable } from '../../shared/analysis/tables';
import { writeJsonFile } from '../files/json-file';
import { writeWholeFile } from '../files/whole-file';
import { Cells } from '../runs/export/cells';

function csvOf(result: AnalysisResult, semicolons: boolean | undefined): string {
  const cells = new Cells(semicolons);
  const { columns, rows } = wellsTable(result);
  return [columns, ...rows]
    .map((row) =>
      cells.line(row.map((cell) => (typeof cell === 'number' ? cells.number(cell) : cells.text(cell ?? '')))),
    )
    .join('');
}

async function workbookOf(result: AnalysisResult): Promise<Buffer> {
  const { default: write } = await import('write-excel-file/node');
  const sheets = allTables(result).map(({ name, columns, rows }) => ({
    sheet: name,
    data: [columns.map((value) => ({ value, fontWeight: 'bold' as const })), ...rows],
    columns: columns.map(({ length }) => ({ width: Math.max(12, length + 2) })),
  }));
  return write(sheets).toBuffer();
}

/** By the file's ending: everything as JSON or as a workbook, and otherwise the wells as CSV. */
export async function writeResultFile(
  path: string,
  result: AnalysisResult,
  semicolons?: boolean,
): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (ending === '.json') return writeJsonFile(path, result);
  // The mark makes Excel read units such as µg/mL as UTF-8.
  await writeWholeFile(
    path,
    ending === '.xlsx' ? await workbookOf(result) : `\uFEFF${csvOf(result, semicolons)}`,
  );
}
