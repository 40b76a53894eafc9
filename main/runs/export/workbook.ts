import { uniqueNames } from '../../../shared/bench/names';
import { BenchlineError } from '../../../shared/errors';
import { MOST_SHEET_ROWS, tooLongForExcel } from '../../../shared/runs/export-options';
import type { CellWriter } from './cells';
import { SheetCells } from './sheet-cells';

const MOST_COLUMNS = 16_384;
/** Of a file in a plain zip archive. */
const MOST_SHEET_BYTES = 2 ** 32 - 1;
/** With room for a number after it, within Excel's 31. */
const LONGEST_SHEET_NAME = 27;
const ROWS = /<sheetData>(.*)<\/sheetData>/s;

export interface Sheet {
  name: string;
  /** In characters, from the first column on. */
  widths: number[];
  /** The first line is the header. */
  lines(cells: CellWriter): AsyncIterable<string[]>;
}

const FONT = { fontFamily: 'Calibri', fontSize: 11 };

/** The library leaves out the style "Normal", and openpyxl and pandas then warn at every reading. */
function withNormalStyle(styles: string): string {
  const base = '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>';
  const named = '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>';
  return styles.includes('<cellStyles')
    ? styles
    : styles.replace(/<cellXfs.*<\/cellXfs>/s, `${base}$&${named}`);
}

/** One cell of each style that the rows use. */
const STYLED_ROW = [
  { value: new Date(0), format: 'yyyy-mm-dd hh:mm:ss.000' },
  { value: 'text', format: '@' },
];

/**
 * Writes an .xlsx file, and gives each sheet's number of lines. The library would hold all of the rows in memory, and
 * the process still while it packs them. So it makes the workbook without them, and they are streamed into that.
 */
export async function writeWorkbook(
  sheets: readonly Sheet[],
  write: (bytes: Uint8Array) => Promise<void>,
): Promise<number[]> {
  const [{ default: makeWorkbook }, utility, { strFromU8, strToU8, unzipSync, Zip, ZipDeflate }] =
    await Promise.all([
      import('write-excel-file/node'),
      import('write-excel-file/utility'),
      import('fflate'),
    ]);
  const unique = uniqueNames([]);
  const empty = sheets.map(({ name, widths }) => ({
    sheet: unique(name.replace(/[[\]\\/:*?']/g, ' ').slice(0, LONGEST_SHEET_NAME)),
    columns: widths.slice(0, MOST_COLUMNS).map((width) => ({ width })),
    stickyRowsCount: 1,
    data: [STYLED_ROW],
  }));
  const files = unzipSync(await makeWorkbook(empty, FONT).toBuffer());

  const packed: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    packed.push(bytes);
  });
  const flush = async (): Promise<void> => {
    for (const bytes of packed.splice(0)) await write(bytes);
  };
  const lineCounts = sheets.map(() => 0);
  for (const [path, content] of Object.entries(files)) {
    const file = new ZipDeflate(path, { level: 1 });
    zip.add(file);
    const index = Number(/^xl\/worksheets\/sheet(\d+)\.xml$/.exec(path)?.[1]) - 1;
    const sheet = sheets[index];
    if (!sheet) {
      file.push(path === 'xl/styles.xml' ? strToU8(withNormalStyle(strFromU8(content))) : content, true);
      continue;
    }
    const [before, styledRow = '', after] = strFromU8(content).split(ROWS);
    const [dateStyle, textStyle] = [...styledRow.matchAll(/ s="(\d+)"/g)].map(([, style]) => style);
    if (!dateStyle || !textStyle) throw new BenchlineError('internal', 'The empty workbook has no styles.');
    const address = (row: number, column: number): string => {
      if (row >= MOST_SHEET_ROWS) throw tooLongForExcel(`The sheet "${sheet.name}" has more rows than`);
      if (column >= MOST_COLUMNS) throw tooLongForExcel(`The sheet "${sheet.name}" has more columns than`);
      return utility.getCellAddress(row, column);
    };
    const cells = new SheetCells({ dateStyle, textStyle, address, escape: utility.sanitizeTextContent });
    file.push(strToU8(`${before}<sheetData>`));
    let lineCount = 0;
    let byteCount = content.length;
    for await (const lines of sheet.lines(cells)) {
      const bytes = strToU8(lines.join(''));
      lineCount += lines.length;
      byteCount += bytes.length;
      if (byteCount > MOST_SHEET_BYTES)
        throw tooLongForExcel(`The sheet "${sheet.name}" has more cells than`);
      file.push(bytes);
      await flush();
    }
    file.push(strToU8(`</sheetData>${after}`), true);
    lineCounts[index] = lineCount;
  }
  zip.end();
  await flush();
  return lineCounts;
}
