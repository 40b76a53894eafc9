const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** Takes `1,5` and `1.5`. There are no thousands separators, so `1,500` is one and a half. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace('\u2212', '-');
  if (!DECIMAL.test(plain)) return undefined;
  const value = Number(plain.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

/** With `decimals`, exactly that many. Without, as short as it can be, and free of binary rounding noise. */
export function formatNumber(value: number, decimals?: number): string {
  if (decimals === undefined) return String(Number(value.toPrecision(12)));
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
