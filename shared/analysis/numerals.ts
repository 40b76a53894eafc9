import { parseTypedNumber } from '../numbers';

const GROUPED_BY_POINT = /(?<![\d.])[1-9]\d{0,2}\.\d{3}(?![\de])/i;

export const looksGrouped = (text: string): boolean => GROUPED_BY_POINT.test(text);

/**
 * Whether the point of a 1.500 in this column may mark thousands. It may beside decimal commas, and beside whole
 * numbers in a column that shows no other decimals: a fixed format would have given those decimals too.
 */
export function pointsMayGroup(column: readonly string[]): boolean {
  if (column.some((text) => /\d,\d/.test(text))) return true;
  const pointed = column.filter((text) => /\.\d/.test(text));
  const whole = column.filter((text) => /^[\d\s:/-]*\d\s*[x×]?$/i.test(text));
  if (!pointed.every(looksGrouped) || whole.length === 0 || whole.some((text) => /\d{4}/.test(text)))
    return false;
  return pointed.some((text) => /\.\d\d0/.test(text)) || whole.some((text) => /\d{3}/.test(text));
}

/**
 * Takes `10`, `10x`, `1:10` and `1/10` for tenfold, and nothing for undiluted. Less than 1 is none: `0.1` may mean
 * tenfold too, and a spreadsheet turns 1:100 into a time of day, 0.111.
 */
export function dilutionFactor(text: string): number | undefined {
  if (text === '') return 1;
  const plain = text.replace(/^1\s*[:/]|\s*[x×]$/i, '');
  const factor = /^\s*\d+\.000$/.test(plain) && plain !== text ? undefined : parseTypedNumber(plain);
  return factor !== undefined && factor >= 1 ? factor : undefined;
}
