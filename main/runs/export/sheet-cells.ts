import { formatNumber } from '../../../shared/numbers';
import type { RunMoment } from '../../../shared/runs/records';
import type { CellWriter } from './cells';

const DAY_MS = 86_400_000;
/** Spreadsheets count days from 1899-12-30. */
const DAYS_TO_1970 = 25_569;
const LONGEST_TEXT = 32_767;

/** What the rows need of the library that made the workbook around them. */
export interface SheetMarkup {
  /** The numbers of the workbook's styles. */
  dateStyle: string;
  textStyle: string;
  escape(text: string): string;
  address(row: number, column: number): string;
}

/** Writes the rows of one sheet, from its first, as SpreadsheetML. Text is typed as text, so none of it can run. */
export class SheetCells implements CellWriter {
  #rows = 0;

  constructor(private readonly markup: SheetMarkup) {}

  /** A spreadsheet has no time zones, so this is the time that the clock on the wall showed. */
  time({ wallMs, offsetMin }: RunMoment): string {
    return ` s="${this.markup.dateStyle}"><v>${(wallMs + offsetMin * 60_000) / DAY_MS + DAYS_TO_1970}</v>`;
  }

  number(value: number, decimals?: number): string {
    return `><v>${formatNumber(value, decimals)}</v>`;
  }

  numeral(digits: string): string {
    return `><v>${Number(digits)}</v>`;
  }

  text(text: string): string {
    if (text === '') return '';
    // Excel would take _x0041_ for the code of a letter.
    const safe = this.markup.escape(text.slice(0, LONGEST_TEXT)).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
    return ` s="${this.markup.textStyle}" t="inlineStr"><is><t xml:space="preserve">${safe}</t></is>`;
  }

  unclearNumeral(text: string): string {
    return this.text(text);
  }

  line(cells: readonly string[]): string {
    const row = this.#rows++;
    const filled = cells.map(
      (cell, column) => cell && `<c r="${this.markup.address(row, column)}"${cell}</c>`,
    );
    return `<row r="${row + 1}">${filled.join('')}</row>`;
  }
}
