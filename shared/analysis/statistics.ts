export interface Spread {
  n: number;
  mean: number | null;
  /** With n - 1, so one well has none. */
  sd: number | null;
  cvPercent: number | null;
}

export const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export function meanOf(values: readonly number[]): number | null {
  return values.length > 0 ? sumOf(values) / values.length : null;
}

export function present(values: readonly (number | null)[]): number[] {
  return values.filter((value) => value !== null);
}

/** A CV says nothing about values that scatter around zero, as blanks do, so those have none. */
export function spreadOf(values: readonly number[]): Spread {
  const n = values.length;
  const mean = meanOf(values);
  if (mean === null || n < 2) return { n, mean, sd: null, cvPercent: null };
  const sd = Math.sqrt(sumOf(values.map((value) => (value - mean) ** 2)) / (n - 1));
  const oneSign = values.every((value) => value * mean > 0);
  return { n, mean, sd, cvPercent: oneSign || Math.abs(mean) > sd ? (100 * sd) / Math.abs(mean) : null };
}

export function zPrimeOf(positive: Spread, negative: Spread): number | null {
  if (positive.mean === null || negative.mean === null || positive.mean === negative.mean) return null;
  if (positive.sd === null || negative.sd === null) return null;
  return 1 - (3 * (positive.sd + negative.sd)) / Math.abs(positive.mean - negative.mean);
}

export interface Point {
  x: number;
  y: number;
  /** Left out: 1. */
  weight?: number;
}

/** Weighted means, and sums of squares and products about them. */
export interface Moments {
  weight: number;
  meanX: number;
  meanY: number;
  xx: number;
  xy: number;
  yy: number;
}

export function momentsOf(points: readonly Point[]): Moments {
  let total = 0;
  let sumX = 0;
  let sumY = 0;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  // Counting from the first point keeps a column of equal numbers free of rounding noise.
  const { x: firstX = 0, y: firstY = 0 } = points[0] ?? {};
  for (const { x, y, weight = 1 } of points) {
    total += weight;
    sumX += weight * (x - firstX);
    sumY += weight * (y - firstY);
  }
  const [meanX, meanY] = [firstX + sumX / total, firstY + sumY / total];
  for (const { x, y, weight = 1 } of points) {
    xx += weight * (x - meanX) ** 2;
    xy += weight * (x - meanX) * (y - meanY);
    yy += weight * (y - meanY) ** 2;
  }
  return { weight: total, meanX, meanY, xx, xy, yy };
}

export interface Line extends Moments {
  intercept: number;
  slope: number;
  /** The weighted sum of the squared residuals. */
  rss: number;
}

/** By least squares. Undefined unless x takes two values. */
export function lineThrough(points: readonly Point[]): Line | undefined {
  const { weight, meanX, meanY, xx, xy, yy } = momentsOf(points);
  if (!(xx > 0)) return undefined;
  const slope = xy / xx;
  let rss = 0;
  for (const point of points) rss += (point.weight ?? 1) * (point.y - meanY - slope * (point.x - meanX)) ** 2;
  return { weight, meanX, meanY, xx, xy, yy, slope, intercept: meanY - slope * meanX, rss };
}
