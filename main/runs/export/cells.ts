import { stringify } from 'csv-stringify/sync';
import { formatNumber } from '../../../shared/numbers';

const PLAIN_NUMBER = /^-?\d+([.,]\d+)?$/;
const PLAIN_WORD = /^\w*$/;

/** Writes the cells of one style of CSV. */
export class Cells {
  readonly #delimiter: string;

  constructor(private readonly semicolons = false) {
    this.#delimiter = semicolons ? ';' : ',';
  }

  number(value: number, decimals?: number): string {
    // Most readings are short already, and rounding them would take a fifth of an export's time.
    const plain = decimals === undefined && String(value);
    const text = plain && plain.length <= 12 ? plain : formatNumber(value, decimals);
    return this.semicolons ? text.replace('.', ',') : text;
  }

  /** A label such as 1.250 is a number too: with decimal commas, a spreadsheet would read it as 1250. */
  label(text: string): string {
    return this.semicolons && PLAIN_NUMBER.test(text) ? text.replace('.', ',') : this.text(text);
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe in front. A row stays on one line. */
  text(text: string): string {
    if (PLAIN_WORD.test(text)) return text;
    return stringify([[text.replace(/\s*[\r\n]\s*/g, ' ').trim()]], {
      delimiter: this.#delimiter,
      eof: false,
      escape_formulas: !PLAIN_NUMBER.test(text),
      quoted_match: /[,;\t]/,
    });
  }

  line(cells: readonly string[]): string {
    return `${cells.join(this.#delimiter)}\n`;
  }
}
