const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** Takes `1,5` and `1.5`. There are no thousands separators, so `1,500` is one and a half. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace('\u2212', '-');
  if (!DECIMAL.test(plain)) return undefined;
  const value = Number(plain.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

/**
 * How to write it instead, if the mark in `1,000` may be meant to group thousands. A point is the decimal mark on every
 * screen, so it is only in doubt where a whole number is wanted.
 */
export function ambiguityOf(text: string, { integer = false } = {}): string | undefined {
  const [, sign = '', before, mark, after] =
    /^([+\u2212-]?)([1-9]\d{0,2})([.,])(\d{3})$/.exec(text.trim()) ?? [];
  if (!mark || (mark === '.' && !integer)) return undefined;
  const grouped = `${sign}${before}${after}`;
  const decimal = Number(`${before}.${after}`);
  if (integer && !Number.isInteger(decimal)) return `Write ${grouped}`;
  return `Write ${grouped} or ${sign}${decimal}`;
}

/** For what a user types: as `parseNumber`, but an ambiguous number is none. */
export function parseTypedNumber(text: string): number | undefined {
  return ambiguityOf(text) ? undefined : parseNumber(text);
}

/** With `decimals`, exactly that many. Without, as short as it can be, and free of binary rounding noise. */
export function formatNumber(value: number, decimals?: number): string {
  if (decimals === undefined) return String(Number(value.toPrecision(12)));
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

export const withUnit = (value: number, unit = ''): string => `${formatNumber(value)} ${unit}`.trim();

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
