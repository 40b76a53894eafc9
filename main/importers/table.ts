import { badFile, badLine } from './refuse';
import { splitLines, type Line } from './split-lines';

/** Tab and semicolon come first: files that use them may hold commas inside their numbers. */
export const DELIMITERS = ['\t', ';', ',', '|'];
const MOST_LINES = 200_000;
const MOST_SEPARATORS = 5_000_000;
/** Titles and notes above a table are looked through for this many lines that are not blank. */
const HEAD_ROWS = 100;
const HEAD_CHARACTERS = 2 ** 20;
/** Excel's `sep=;` on the first line. */
const DELIMITER_HINT = /^"?sep=."?[,;\t]*(?=\n)/i;

/** A line that is not blank. Cells are trimmed, and empty ones at its end are gone. */
export interface Row extends Line {
  /** Its row in a spreadsheet, from 0. Unlike `line`, it does not count line breaks within cells. */
  sheetRow: number;
}

/** Text as spreadsheets export it, before its delimiter is known. */
export class TableText {
  readonly #text: string;
  readonly #head: string;
  readonly #hasHint: boolean;

  constructor(
    text: string,
    readonly source: string,
    /** Those that it may have. */
    readonly delimiters: readonly string[] = DELIMITERS,
  ) {
    const plain = text.replace(/\r\r\n|\r\n?/g, '\n').replace(/\cZ\s*$/, '');
    this.#hasHint = DELIMITER_HINT.test(plain);
    // The hint's line stays, blank, so that line numbers stay true.
    this.#text = plain.replace(DELIMITER_HINT, '');
    let lines = 0;
    let separators = 0;
    for (let at = 0; at < this.#text.length; at++) {
      const character = this.#text.charAt(at);
      if (character === '\n') lines++;
      else if (DELIMITERS.includes(character)) separators++;
      if (lines > MOST_LINES || separators > MOST_SEPARATORS) {
        const limits = `${MOST_LINES} lines or ${MOST_SEPARATORS} cells`;
        throw badFile(source, `has more than ${limits}. Check that it is the right file.`);
      }
    }
    this.#head = headOf(this.#text);
  }

  /** The first rows, numbered as if none were blank, to try a delimiter on. A wrong one may break the quoting. */
  head(delimiter: string): Row[] {
    return rowsOf(this.#head, delimiter).rows.slice(0, HEAD_ROWS);
  }

  rows(delimiter: string): Row[] {
    const { rows, unclosed, strayQuoteLine } = rowsOf(this.#text, delimiter, this.#hasHint ? -1 : 0);
    if (strayQuoteLine !== undefined) {
      const why =
        'a quotation mark (") starts a cell that runs on over its neighbours. If it is a ditto mark, write the label out.';
      throw badLine(this.source, strayQuoteLine, why);
    }
    if (!unclosed) return rows;
    const why =
      'a quotation mark here or just below is not closed where its cell ends. Correct it and try again.';
    throw badLine(this.source, (rows.at(-1)?.line ?? 0) + 1, why);
  }
}

/** Twice as many lines as rows are wanted, for cells that span lines. */
function headOf(text: string): string {
  const lines = text.slice(0, HEAD_CHARACTERS).split('\n');
  return lines
    .filter((line) => /[^\s,;|]/.test(line))
    .slice(0, 2 * HEAD_ROWS)
    .join('\n');
}

/** Two ditto marks make one quoted cell of all that is between them, and so do two stray marks around a well's line. */
function hasSwallowed(cell: string, delimiter: string): boolean {
  const bare = cell.replace(/^ +| +$/g, '');
  if ([bare.at(0), bare.at(-1)].every((end) => end === delimiter || end === '\n')) return true;
  if (!cell.includes('\n')) return false;
  const later = cell.split('\n').slice(1);
  return later.some((line) => /^[a-z]{1,2}\d{0,2}(.)/i.exec(line)?.[1] === delimiter);
}

function rowsOf(
  text: string,
  delimiter: string,
  firstSheetRow = 0,
): { rows: Row[]; unclosed: boolean; strayQuoteLine?: number } {
  const { lines, unclosed } = splitLines(text, delimiter);
  const stray = lines.findIndex(({ cells }) => cells.some((cell) => hasSwallowed(cell, delimiter)));
  const strayQuoteLine = stray < 0 ? undefined : (lines[stray - 1]?.line ?? 0) + 1;
  const rows = lines.flatMap(({ line, cells: typed }, index) => {
    const cells = typed.map(cleanCell).filter((cell) => delimiter !== ' ' || cell !== '');
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? { line, cells, sheetRow: firstSheetRow + index } : [];
  });
  return { rows, unclosed, strayQuoteLine };
}

/** `="007"` is how exporters keep Excel from turning text into a number. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\uFEFF]/g, '')
    .trim()
    .replace(/^="([^"]*)"$/, '$1')
    .normalize();
}
