import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { BenchlineError } from '../errors';
import { centroid, distance, type Xy } from '../plate/xy';
import type { FocusPoint } from './protocol';

export interface FocusSurface {
  centreMm: Xy;
  radiusMm: number;
  terms: Terms;
  coefficients: number[];
  /** How far the worst recorded point lies off the surface. */
  errorUm: number;
}

type Terms = keyof typeof TERMS;

const TERMS = {
  plane: (x: number, y: number) => [1, x, y],
  bowl: (x: number, y: number) => [1, x, y, x * x + y * y],
  // Four corners and the centre fix this one.
  twistedBowl: (x: number, y: number) => [1, x, y, x * x + y * y, x * y],
  // The middles of four edges and the centre fix this one.
  oval: (x: number, y: number) => [1, x, y, x * x, y * y],
  quadratic: (x: number, y: number) => [1, x, y, x * x, y * y, x * y],
};

/** The richest first: a fit takes the first that its points determine. */
const CANDIDATES: Record<'plane' | 'curved', Terms[]> = {
  plane: ['plane'],
  curved: ['quadratic', 'twistedBowl', 'oval', 'bowl'],
};

/** Beyond this, the error of focusing by eye is magnified into a wild surface between the points. */
const WORST_CONDITION = 100;
const MOST_SUSPECTS = 10;

function termsAt(
  { centreMm, radiusMm, terms }: Pick<FocusSurface, 'centreMm' | 'radiusMm' | 'terms'>,
  stageMm: Xy,
): number[] {
  return TERMS[terms]((stageMm[0] - centreMm[0]) / radiusMm, (stageMm[1] - centreMm[1]) / radiusMm);
}

export function focusAtMm(surface: FocusSurface, stageMm: Xy): number {
  return termsAt(surface, stageMm).reduce(
    (sum, term, index) => sum + term * (surface.coefficients[index] ?? 0),
    0,
  );
}

const offUm = (surface: FocusSurface, { stageMm, focusMm }: FocusPoint): number =>
  1000 * Math.abs(focusAtMm(surface, stageMm) - focusMm);

/** Undefined when the points do not determine these terms. */
function fitTerms(terms: Terms, points: readonly FocusPoint[]): FocusSurface | undefined {
  if (points.length < TERMS[terms](0, 0).length) return undefined;
  const centreMm = centroid(points.map((point) => point.stageMm));
  const radiusMm = Math.max(0, ...points.map((point) => distance(point.stageMm, centreMm)));
  if (radiusMm === 0) return undefined;
  const frame = { centreMm, radiusMm, terms };
  const svd = new SingularValueDecomposition(points.map((point) => termsAt(frame, point.stageMm)));
  if (!(svd.condition < WORST_CONDITION)) return undefined;
  const coefficients = svd.solve(Matrix.columnVector(points.map((point) => point.focusMm))).to1DArray();
  const surface = { ...frame, coefficients, errorUm: 0 };
  return { ...surface, errorUm: Math.max(...points.map((point) => offUm(surface, point))) };
}

/**
 * The points without any one of which the others fit, and how far each lies off their surface. The point that a fit
 * misses most is often not the bad one, and of four corners and a centre, two opposite corners cannot be told apart.
 */
export function suspectPoints(
  surface: FocusSurface,
  points: readonly FocusPoint[],
  withinUm: number,
): { index: number; offUm: number }[] {
  const candidates = [...points.entries()]
    .sort(([, a], [, b]) => offUm(surface, b) - offUm(surface, a))
    .slice(0, MOST_SUSPECTS)
    .sort(([a], [b]) => a - b);
  return candidates.flatMap(([index, point]) => {
    const rest = fitTerms(
      surface.terms,
      points.filter((_other, at) => at !== index),
    );
    return rest && rest.errorUm <= withinUm / 2 ? { index, offUm: offUm(rest, point) } : [];
  });
}

export function fitFocusSurface(kind: 'plane' | 'curved', points: readonly FocusPoint[]): FocusSurface {
  for (const terms of CANDIDATES[kind]) {
    const surface = fitTerms(terms, points);
    if (surface) return surface;
  }
  const need =
    kind === 'plane'
      ? 'a plane, which needs three that are not in one line'
      : 'a curved surface, which needs points round the edge and one in the middle';
  throw new BenchlineError(
    'invalid-input',
    `The ${points.length} focus points cannot define ${need}. Record the four corners and the centre.`,
  );
}

/** The four corners and the centre of the box round these places. */
export function suggestFocusPoints(placesMm: Iterable<Xy>): Xy[] {
  let left = Infinity;
  let right = -Infinity;
  let top = Infinity;
  let bottom = -Infinity;
  for (const [x, y] of placesMm) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [(left + right) / 2, (top + bottom) / 2],
  ];
}
