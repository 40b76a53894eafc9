import { ambiguityOf } from '../../shared/numbers';
import { badFile, badLine, quote } from './refuse';
import { splitLines, type Line } from './split-lines';

/** Tab and semicolon come first: files that use them may hold commas inside their numbers. */
export const DELIMITERS = ['\t', ';', ',', '|'];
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
    /** Those that it may have. */
    readonly delimiters: readonly string[] = DELIMITERS,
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
    const { rows, unclosed, strayQuoteLine } = rowsOf(this.#text, delimiter);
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
): { rows: Row[]; unclosed: boolean; strayQuoteLine?: number } {
  const { lines, unclosed } = splitLines(text, delimiter);
  const stray = lines.findIndex(({ cells }) => cells.some((cell) => hasSwallowed(cell, delimiter)));
  const strayQuoteLine = stray < 0 ? undefined : (lines[stray - 1]?.line ?? 0) + 1;
  const rows = lines.flatMap(({ line, cells: typed }) => {
    const cells = typed.map(cleanCell).filter((cell) => delimiter !== ' ' || cell !== '');
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? { line, cells } : [];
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

/** Refuses a number such as 1,250 unless its neighbours show that commas mark decimals, and 1.250 if they do. */
export function checkDecimalMarks(rows: readonly Row[], delimiter: string, source: string): void {
  const withMark = (mark: string): { line: number; cell: string }[] =>
    rows.flatMap(({ line, cells }) =>
      cells.filter((cell) => cell.includes(mark)).map((cell) => ({ line, cell })),
    );
  const commas = withMark(',');
  const doubtful = commas.find(({ cell }) => ambiguityOf(cell));
  const grouped = commas.length > 0 && withMark('.').find(({ cell }) => ambiguityOf(cell, { integer: true }));
  if (grouped && !doubtful) {
    const why = `among decimal commas, the point in ${quote(grouped.cell)} could mark thousands. Save the numbers with no thousands separators.`;
    throw badLine(source, grouped.line, why);
  }
  if (!doubtful) return;
  const provenDecimal = delimiter === ';' || commas.some(({ cell }) => !ambiguityOf(cell));
  if (provenDecimal && withMark('.').length === 0) return;
  const why = `the comma in ${quote(doubtful.cell)} could mark decimals or thousands. Save the numbers with a decimal point and no thousands separators.`;
  throw badLine(source, doubtful.line, why);
}
