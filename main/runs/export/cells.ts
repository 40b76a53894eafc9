import { stringify } from 'csv-stringify/sync';
import { formatNumber } from '../../../shared/numbers';
import type { RunMoment } from '../../../shared/runs/records';
import type { Cell } from '../../../shared/runs/results';
import { isoTime } from '../../../shared/runs/time';
import { NUMERAL } from './label-columns';

const PLAIN_WORD = /^\w*$/;

/** Writes the cells of one kind of file. An empty string is an empty cell in all of them. */
export interface CellWriter {
  time(moment: RunMoment): string;
  number(value: number, decimals?: number): string;
  /** A number as the user typed it, with a decimal point. */
  numeral(digits: string): string;
  text(text: string): string;
  /** Text that could be either of two numbers, such as 5,000. */
  unclearNumeral(text: string): string;
  line(cells: readonly string[]): string;
}

export function writeCell(cells: CellWriter, value: Cell | undefined): string {
  if (typeof value === 'string') return cells.text(value);
  return typeof value === 'number' && Number.isFinite(value) ? cells.number(value) : '';
}

export class Cells implements CellWriter {
  readonly #delimiter: string;

  constructor(private readonly semicolons = false) {
    this.#delimiter = semicolons ? ';' : ',';
  }

  time(moment: RunMoment): string {
    return isoTime(moment);
  }

  number(value: number, decimals?: number): string {
    // Most readings are short already, and rounding them would take a fifth of an export's time.
    const plain = decimals === undefined && String(value);
    return this.numeral(plain && plain.length <= 12 ? plain : formatNumber(value, decimals));
  }

  numeral(digits: string): string {
    return this.semicolons ? digits.replace('.', ',') : digits;
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe in front. A row stays on one line. */
  text(text: string): string {
    if (PLAIN_WORD.test(text)) return text;
    return stringify([[text.replace(/\s*[\r\n]\s*/g, ' ').trim()]], {
      delimiter: this.#delimiter,
      eof: false,
      escape_formulas: !NUMERAL.test(text),
      quoted_match: /[,;\t]/,
    });
  }

  /** Among decimal commas, 5,000 would be read as 5. */
  unclearNumeral(text: string): string {
    return this.text(this.semicolons && text.includes(',') ? `'${text}` : text);
  }

  line(cells: readonly string[]): string {
    return `${cells.join(this.#delimiter)}\n`;
  }
}
