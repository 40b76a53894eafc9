import { badFile, badLine } from './refuse';
import { splitLines, type Line } from './split-lines';

/** Tab and semicolon come first: files that use them may hold commas inside their numbers. */
export const DELIMITERS = ['\t', ';', ',', '|'];
/** Either a decimal comma or a thousands separator. */
export const AMBIGUOUS_COMMA = /^[+\-−]?[1-9]\d{0,2},\d{3}$/;
const MOST_LINES = 200_000;
const MOST_SEPARATORS = 5_000_000;
/** Titles and notes above a table are looked through for this many lines that are not blank. */
const HEAD_ROWS = 100;
const HEAD_CHARACTERS = 2 ** 20;

/** A line that is not blank. Cells are trimmed, and empty ones at its end are gone. */
export type Row = Line;

/** Text as spreadsheets export it, before its delimiter is known. */
export class TableText {
  readonly #text: string;
  readonly #head: string;

  constructor(
    text: string,
    readonly source: string,
  ) {
    // Excel's `sep=;` hint is blanked rather than removed, so that line numbers stay true.
    this.#text = text
      .replace(/\r\r\n|\r\n?/g, '\n')
      .replace(/^"?sep=."?[,;\t]*(?=\n)/i, '')
      .replace(/\cZ\s*$/, '');
    let [lines, separators] = [0, 0];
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
    const { rows, unclosed } = rowsOf(this.#text, delimiter);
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

function rowsOf(text: string, delimiter: string): { rows: Row[]; unclosed: boolean } {
  const { lines, unclosed } = splitLines(text, delimiter);
  const rows = lines.flatMap(({ line, cells: typed }) => {
    const cells = typed.map(cleanCell).filter((cell) => delimiter !== ' ' || cell !== '');
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? { line, cells } : [];
  });
  return { rows, unclosed };
}

/** `="007"` is how exporters keep Excel from turning text into a number. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\uFEFF]/g, '')
    .trim()
    .replace(/^="([^"]*)"$/, '$1')
    .normalize();
}
