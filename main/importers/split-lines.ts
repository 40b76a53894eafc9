import { CsvError, parse } from 'csv-parse/sync';

/** No text that gets this far has a zero byte of its own. */
const LINE_END = '\0';

export interface Line {
  /** From 1. A quoted cell can span several, and then this is the last. */
  line: number;
  cells: string[];
}

function cellsOf(record: string, delimiter: string): { all: string[]; unclosed: boolean } {
  const options = { delimiter, record_delimiter: '\n', relax_quotes: true, ltrim: true };
  try {
    return { all: parse(record, options)[0] ?? [], unclosed: false };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { all: parse(`${record}"`, options)[0] ?? [], unclosed: true };
  }
}

/**
 * Splits text into lines of cells. With `unclosed`, a quotation mark that is never closed has swallowed the rest.
 *
 * csv-parse builds an Error for each line that is not as long as the first, even when told to allow that, and a large
 * ragged file then takes seconds. So it gets the text as one record, in which each line's end is a cell of its own.
 */
export function splitLines(text: string, delimiter: string): { lines: Line[]; unclosed: boolean } {
  const mark = delimiter + LINE_END + delimiter;
  const record = `${text}\n`.replaceAll('\n', mark);
  const { all, unclosed } = cellsOf(record, delimiter);

  const lines: Line[] = [];
  let current: Line = { line: 1, cells: [] };
  for (const cell of all) {
    if (cell === LINE_END) {
      lines.push(current);
      current = { line: current.line + 1, cells: [] };
    } else if (cell.includes(LINE_END)) {
      const parts = cell.split(mark);
      current.line += parts.length - 1;
      current.cells.push(parts.join('\n'));
    } else current.cells.push(cell);
  }
  return { lines, unclosed };
}
