import { looksGrouped, pointsMayGroup } from '../../shared/analysis/numerals';
import { ambiguityOf, parseNumber } from '../../shared/numbers';
import { badLine, quote } from './refuse';
import type { Line } from './split-lines';

/** Refuses a number such as 1,250 unless its neighbours show that commas mark decimals, and 1.250 if they do. */
export function checkDecimalMarks(rows: readonly Line[], delimiter: string, source: string): void {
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

/** Refuses 14.380 in the column `at`, where its whole numbers suggest that the point marks thousands. */
export function checkThousands(rows: readonly Line[], at: number, source: string): void {
  const texts = rows.map(({ cells }) => cells[at] ?? '');
  const first = rows[texts.findIndex(looksGrouped)];
  if (!first || !pointsMayGroup(texts.filter((text) => parseNumber(text) !== undefined))) return;
  const why = `among whole numbers, the point in ${quote(first.cells[at] ?? '')} could mark thousands. Save the numbers with no thousands separators, or all with the same decimals.`;
  throw badLine(source, first.line, why);
}
