import { stringify } from 'csv-stringify/sync';
import type { Choices } from './choices';
import { badFile, quote } from './refuse';
import { TableText } from './table';

export const isZip = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304';

function textOf(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  // A spreadsheet shows 15 figures, and keeps rounding noise beyond them.
  if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
  // On one line, so that a message's line is the sheet's row.
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell).replace(/[\r\n\0]+/g, ' ') : '';
}

/** One sheet of an .xlsx file, as the text that every reader of tables takes. */
export async function readWorkbook(bytes: Buffer, source: string, choices: Choices): Promise<TableText> {
  const { default: readSheets } = await import('read-excel-file/node');
  const all = await readSheets(bytes).catch(() => {
    throw badFile(
      source,
      'is an archive or a damaged workbook. Save the sheet as .xlsx or CSV, or the array with numpy.save.',
    );
  });
  const sheets = all.filter(({ data }) => data.some((row) => row.some((cell) => cell !== null)));
  const names = sheets.map(({ sheet }) => sheet);
  if (names.length === 0) throw badFile(source, 'is empty.');
  const name = choices.pick('sheet', {
    options: names.map((value) => ({ value, label: value })),
    likeliest: names.length === 1 ? names[0] : undefined,
    ambiguity: `has ${names.length} sheets`,
  });
  const rows = sheets[names.indexOf(name)]?.data.map((row) => row.map(textOf)) ?? [];
  return new TableText(stringify(rows, { delimiter: '\t' }), `${source}, sheet ${quote(name)}`, ['\t']);
}
