import type { FitModel } from './settings';

/** Linear: y = a + bx. Logistic: y = d + (a - d) / (1 + (x / c)^b)^g, where a 4PL has no g. */
export interface Parameters {
  a: number;
  b: number;
  c?: number;
  d?: number;
  g?: number;
}

export const MODEL_NAMES: Record<FitModel, string> = { linear: 'Linear', '4pl': '4PL', '5pl': '5PL' };

export const FORMULAS: Record<FitModel, string> = {
  linear: 'y = a + b·x',
  '4pl': 'y = d + (a − d) / (1 + (x/c)^b)',
  '5pl': 'y = d + (a − d) / (1 + (x/c)^b)^g',
};

export function responseAt({ a, b, c, d, g = 1 }: Parameters, x: number): number {
  return c === undefined || d === undefined ? a + b * x : d + (a - d) / (1 + (x / c) ** b) ** g;
}

/** Null for a response that the curve never gives. */
export function concentrationAt({ a, b, c, d, g = 1 }: Parameters, y: number): number | null {
  if (c === undefined || d === undefined) return (y - a) / b;
  if (!((y - a) * (d - y) > 0)) return null;
  const x = c * Math.expm1(Math.log1p((a - y) / (y - d)) / g) ** (1 / b);
  return Number.isFinite(x) ? x : null;
}

/** The concentration half way between the plateaus. For a 5PL that is not c. */
export function ec50Of({ b, c, g = 1 }: Parameters): number | null {
  return c === undefined ? null : c * (2 ** (1 / g) - 1) ** (1 / b);
}
