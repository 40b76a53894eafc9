import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Sliced } from '../sliced';
import { sumOf, type Point } from './statistics';

const MOST_STEPS = 500;
const MOST_DAMPING = 1e12;
/** At a minimum, the share of the squared residuals that a further step could still remove. */
const SETTLED = 1e-16;
/** The same, once rounding keeps any step from helping. */
const NEARLY_SETTLED = 1e-9;
/** Residuals below this share of the values are rounding. */
const ROUNDING = 1e-13;
/** Beyond this condition number, some mixture of the parameters changes nothing. */
const SINGULAR = 1e8;

/** A curve's value at x, and its derivative by each parameter. */
export type Model = (x: number, parameters: readonly number[]) => { value: number; gradient: number[] };

export interface Solution {
  parameters: number[];
  /** The weighted sum of the squared residuals. */
  rss: number;
  converged: boolean;
  /** Undefined when the points do not determine every parameter, or leave no degree of freedom. */
  standardErrors?: number[];
}

interface Trial {
  parameters: number[];
  residuals: number[];
  jacobian: number[][];
  rss: number;
}

function evaluate(model: Model, points: readonly Point[], parameters: number[]): Trial {
  const residuals: number[] = [];
  const jacobian = points.map(({ x, y, weight = 1 }) => {
    const { value, gradient } = model(x, parameters);
    const root = Math.sqrt(weight);
    residuals.push(root * (y - value));
    return gradient.map((slope) => root * slope);
  });
  const usable = jacobian.every((row) => row.every(Number.isFinite));
  return { parameters, residuals, jacobian, rss: usable ? sumOf(residuals.map((r) => r * r)) : NaN };
}

function columnNorms({ jacobian, parameters }: Trial): number[] {
  return parameters.map((_, at) => Math.sqrt(sumOf(jacobian.map((row) => (row[at] ?? 0) ** 2))) || 1e-150);
}

function decompose({ jacobian }: Trial, scales: number[]): SingularValueDecomposition {
  return new SingularValueDecomposition(new Matrix(jacobian).divRowVector(scales));
}

function standardErrorsOf(trial: Trial): number[] | undefined {
  const scales = columnNorms(trial);
  const { diagonal, rightSingularVectors, condition } = decompose(trial, scales);
  const freedom = trial.residuals.length - scales.length;
  if (freedom < 1 || !(condition < SINGULAR)) return undefined;
  return scales.map((scale, row) => {
    const variance = sumOf(diagonal.map((size, at) => (rightSingularVectors.get(row, at) / size) ** 2));
    return Math.sqrt((variance * trial.rss) / freedom) / scale;
  });
}

/**
 * Levenberg-Marquardt. It keeps only steps that improve the fit, and claims convergence only where the residuals
 * stand at right angles to the curve's derivatives: small steps alone also happen far from a minimum.
 */
export function* leastSquares(model: Model, points: readonly Point[], start: number[]): Sliced<Solution> {
  let best = evaluate(model, points, start);
  if (!Number.isFinite(best.rss)) return { parameters: start, rss: Infinity, converged: false };
  const noise = ROUNDING ** 2 * sumOf(points.map(({ y, weight = 1 }) => weight * y * y));
  let scales = columnNorms(best);
  let damping = 1;
  let converged = false;
  for (let step = 0; step < MOST_STEPS && damping < MOST_DAMPING; step++) {
    const from = best;
    scales = columnNorms(from).map((norm, at) => Math.max(norm, scales[at] ?? 0));
    const { diagonal, leftSingularVectors, rightSingularVectors } = decompose(from, scales);
    const along = Matrix.rowVector(from.residuals).mmul(leftSingularVectors).getRow(0);
    const removable = sumOf(along.map((part) => part * part));
    converged = removable <= NEARLY_SETTLED * from.rss + noise;
    if (removable <= SETTLED * from.rss + noise) break;
    while (best === from && damping < MOST_DAMPING) {
      const damped = diagonal.map((size, at) => (size * (along[at] ?? 0)) / (size * size + damping));
      const move = rightSingularVectors.mmul(Matrix.columnVector(damped)).divColumnVector(scales);
      const moved = from.parameters.map((value, at) => value + move.get(at, 0));
      const trial = evaluate(model, points, moved);
      if (trial.rss < from.rss) best = trial;
      damping = best === from ? damping * 4 : Math.max(damping / 5, 1e-20);
      yield;
    }
  }
  return { parameters: best.parameters, rss: best.rss, converged, standardErrors: standardErrorsOf(best) };
}
