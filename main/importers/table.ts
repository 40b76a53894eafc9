import { CsvError, parse } from 'csv-parse/sync';
import { badFile, badLine } from './refuse';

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
export interface Row {
  line: number;
  cells: string[];
}

/** Text as spreadsheets export it, before its delimiter is known. */
export class TableText {
  readonly #text: string;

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
  }

  /** The first rows, to try a delimiter on. A wrong one may break the quoting, which is no fault here. */
  head(delimiter: string): Row[] {
    const rows: Row[] = [];
    try {
      this.#read(this.#text.slice(0, HEAD_CHARACTERS), delimiter, rows, HEAD_ROWS);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
    return rows;
  }

  rows(delimiter: string): Row[] {
    const rows: Row[] = [];
    try {
      this.#read(this.#text, delimiter, rows);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const why =
        'a quotation mark here or just below is not closed where its cell ends. Correct it and try again.';
      throw badLine(this.source, (rows.at(-1)?.line ?? 0) + 1, why);
    }
    return rows;
  }

  #read(text: string, delimiter: string, into: Row[], most?: number): void {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      skip_records_with_empty_values: true,
      to: most,
      on_record(record: string[], { lines }) {
        const cells = record.map(cleanCell).filter((cell) => delimiter !== ' ' || cell !== '');
        while (cells.at(-1) === '') cells.pop();
        if (cells.length > 0) into.push({ line: lines, cells });
        return record;
      },
    });
  }
}

/** `="007"` is how exporters keep Excel from turning text into a number. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\uFEFF]/g, '')
    .trim()
    .replace(/^="([^"]*)"$/, '$1')
    .normalize();
}
