/** A place or a size, in mm. */
export type Xy = [x: number, y: number];

export const add = (a: Xy, b: Xy): Xy => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a: Xy, b: Xy): Xy => [a[0] - b[0], a[1] - b[1]];
export const scale = (a: Xy, factor: number): Xy => [a[0] * factor, a[1] * factor];
export const distance = (a: Xy, b: Xy): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function centroid(points: readonly Xy[]): Xy {
  return scale(points.reduce(add, [0, 0]), 1 / points.length);
}

/** The root-mean-square distance of the points from the straight line that fits them best. */
export function spreadOffLine(points: readonly Xy[]): number {
  const centre = centroid(points);
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (const [x, y] of points.map((point) => subtract(point, centre))) {
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  const smallerEigenvalue = (xx + yy - Math.hypot(xx - yy, 2 * xy)) / 2;
  return Math.sqrt(Math.max(0, smallerEigenvalue) / points.length);
}

/** To the nanometre, so that rounding noise neither shows in a file nor puts 0 beyond the end of travel. */
export const tidyMm = (valueMm: number): number => Math.round(valueMm * 1e6) / 1e6 + 0;
export const tidy = (a: Xy): Xy => [tidyMm(a[0]), tidyMm(a[1])];
