import { countOf } from '../imported';
import type { Sliced } from '../sliced';
import { ec50Of, MODEL_NAMES, responseAt, type Parameters } from './curves';
import { leastSquares, type Model, type Solution } from './least-squares';
import type { FitModel } from './settings';
import { lineThrough, momentsOf, type Point } from './statistics';

const PARAMETER_COUNTS: Record<FitModel, number> = { linear: 2, '4pl': 4, '5pl': 5 };
/** The F ratio below which a curve explains little more than a flat line would. */
const LEAST_F = 10;
/** A midpoint this many times beyond the standards is only where the solver happened to stop. */
const FURTHEST_MIDPOINT = 1e4;
const STARTS_TRIED = 4;

/** `loose`: the curve follows the standards, but they leave one of its parameters open. The last three give no curve. */
export type FitStatus = 'ok' | 'loose' | 'too-few-standards' | 'not-converged' | 'not-determined';

export interface Fit {
  model: FitModel;
  status: FitStatus;
  /** What is wrong, unless the status is `ok`. */
  problem: string | null;
  parameters: Parameters | null;
  standardErrors: Parameters | null;
  rSquared: number | null;
  residualSd: number | null;
  ec50: number | null;
  /** How many wells it was fitted to. */
  n: number;
}

type Found = Pick<Fit, 'parameters' | 'standardErrors'> & { rss: number; converged: boolean };

export function noFit(model: FitModel, n: number, status: FitStatus, problem: string): Fit {
  const none = { parameters: null, standardErrors: null, rSquared: null, residualSd: null, ec50: null };
  return { model, status, problem, ...none, n };
}

function fitLine(points: readonly Point[]): Found {
  const line = lineThrough(points);
  if (!line) return { parameters: null, standardErrors: null, rss: NaN, converged: false };
  const { intercept, slope, rss, weight, meanX, xx } = line;
  const variance = rss / (points.length - 2);
  const errors = { a: Math.sqrt(variance * (1 / weight + meanX ** 2 / xx)), b: Math.sqrt(variance / xx) };
  const standardErrors = points.length > 2 ? errors : null;
  return { parameters: { a: intercept, b: slope }, standardErrors, rss, converged: true };
}

/** Takes ln x, and the logarithms of b, c and g, which keeps them positive and makes the unit of x irrelevant. */
const logistic: Model = (lnX, parameters) => {
  const [a = 0, d = 0, lnB = 0, lnC = 0, lnG = 0] = parameters;
  if (lnX === -Infinity) return { value: a, gradient: parameters.map((_, at) => Number(at === 0)) };
  const [b, g] = [Math.exp(lnB), Math.exp(lnG)];
  const z = b * (lnX - lnC);
  // ln(1 + e^z), without overflow.
  const soft = Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));
  const left = Math.exp(-g * soft);
  const gone = -Math.expm1(-g * soft);
  const fall = (a - d) * g * left;
  const byZ = -fall * Math.exp(z - soft);
  const gradient = [left, gone, byZ * z, -byZ * b, -fall * soft].slice(0, parameters.length);
  return { value: a * left + d * gone, gradient };
};

function logRange(points: readonly Point[]): [low: number, high: number] {
  const logs = points.map(({ x }) => x).filter(Number.isFinite);
  return [logs.reduce((a, b) => Math.min(a, b)), logs.reduce((a, b) => Math.max(a, b))];
}

/** The best of a grid of shapes. For a given shape, the plateaus follow from a straight line. */
function* startsFor(points: readonly Point[], model: FitModel): Sliced<number[][]> {
  const [low, high] = logRange(points);
  const tried: { start: number[]; rss: number }[] = [];
  for (const lnG of model === '5pl' ? [[-1], [0], [1]] : [[]]) {
    for (const lnB of [-1.4, -0.7, 0, 0.7, 1.4]) {
      for (let step = -2; step <= 14; step++) {
        const shape = [lnB, low + ((high - low) * step) / 12, ...lnG];
        const unit = [0, 1, ...shape];
        const line = lineThrough(points.map((point) => ({ ...point, x: logistic(point.x, unit).value })));
        if (line)
          tried.push({ start: [line.intercept, line.intercept + line.slope, ...shape], rss: line.rss });
        yield;
      }
    }
  }
  tried.sort((one, other) => one.rss - other.rss);
  return tried.slice(0, STARTS_TRIED).map(({ start }) => start);
}

function* fitLogistic(given: readonly Point[], model: FitModel): Sliced<Found> {
  const points = given.map((point) => ({ ...point, x: Math.log(point.x) }));
  let best: Solution = { parameters: [], rss: Infinity, converged: false };
  // Of two that reach the same minimum, the one that knows it counts.
  const score = ({ rss, converged }: Solution): number => (converged ? rss : rss * (1 + 1e-6));
  for (const start of yield* startsFor(points, model)) {
    const solution = yield* leastSquares(logistic, points, start);
    if (score(solution) < score(best)) best = solution;
  }
  const { rss, converged, standardErrors } = best;
  const [a = 0, d = 0, lnB = 0, lnC = 0, lnG = 0] = best.parameters;
  const [low, high] = logRange(points);
  const isMidpointFarOut = Math.max(low - lnC, lnC - high) > Math.log(FURTHEST_MIDPOINT);
  if (!standardErrors || isMidpointFarOut) return { parameters: null, standardErrors: null, rss, converged };
  const b = Math.exp(lnB);
  const c = Math.exp(lnC);
  const g = Math.exp(lnG);
  const [ofA = 0, ofD = 0, ofLnB = 0, ofLnC = 0, ofLnG = 0] = standardErrors;
  return {
    parameters: { a, b, c, d, ...(model === '5pl' && { g }) },
    standardErrors: { a: ofA, b: b * ofLnB, c: c * ofLnC, d: ofD, ...(model === '5pl' && { g: g * ofLnG }) },
    rss,
    converged,
  };
}

/** The parameters of shape whose standard error is larger than they are. */
function undeterminedParameters(parameters: Parameters, errors: Parameters | null): string[] {
  return (['b', 'c', 'g'] as const).filter((key) => (errors?.[key] ?? 0) > Math.abs(parameters[key] ?? 0));
}

/** Whether fewer than two standards lie on the way between the lowest response and the highest. */
function isStep(parameters: Parameters, concentrations: Iterable<number>): boolean {
  const responses = [...concentrations].sort((a, b) => a - b).map((x) => responseAt(parameters, x));
  const [first = 0, last = 0] = [responses[0], responses.at(-1)];
  return responses.filter((y) => Math.abs((y - first) / (last - first) - 0.5) < 0.4999).length < 2;
}

/** Fits a standard curve to concentrations of zero or more. */
export function* fitCurve(points: readonly Point[], model: FitModel): Sliced<Fit> {
  const n = points.length;
  const count = PARAMETER_COUNTS[model];
  const name = MODEL_NAMES[model];
  const levels = new Set(points.map(({ x }) => x));
  const leastWells = model === 'linear' ? count : count + 1;
  if (levels.size < count || n < leastWells) {
    const needs = `${count} concentrations in at least ${leastWells} wells`;
    const has = `${countOf(levels.size, 'concentration')} in ${countOf(n, 'well')}`;
    const problem = `Too few standards: the ${name} fit needs ${needs}, and has ${has}.`;
    return noFit(model, n, 'too-few-standards', problem);
  }
  const { yy } = momentsOf(points);
  const flat =
    'The curve is not determined: the standards change too little with their concentration, or scatter too much. Check the plate map and the channel.';
  if (yy === 0) return noFit(model, n, 'not-determined', flat);
  const found = model === 'linear' ? fitLine(points) : yield* fitLogistic(points, model);
  const { parameters, standardErrors, rss } = found;
  const freedom = n - count;
  const failsFTest = freedom > 0 && (yy - rss) / (count - 1) < (LEAST_F * rss) / freedom;
  if (failsFTest) return noFit(model, n, 'not-determined', flat);
  const simpler = model === '5pl' ? 'try 4PL' : 'try a linear fit';
  const remedy = `Add standards where the curve bends and levels off, or ${simpler}.`;
  if (!found.converged)
    return noFit(model, n, 'not-converged', `The ${name} fit did not converge. ${remedy}`);
  const open = parameters ? undeterminedParameters(parameters, standardErrors) : [];
  // With its slope open, the curve could take any way between two standards.
  if (!parameters || open.includes('b') || (model !== 'linear' && isStep(parameters, levels)))
    return noFit(
      model,
      n,
      'not-determined',
      `The ${name} curve is not determined by these standards. ${remedy}`,
    );
  const problem =
    freedom === 0
      ? 'A line through two wells cannot be checked, and has no standard errors. Add standards.'
      : open.length > 0
        ? `The standards do not determine ${open.join(' and ')}: the standard error is larger than the value. Trust the curve only between them. ${remedy}`
        : null;
  return {
    model,
    status: problem ? 'loose' : 'ok',
    problem,
    parameters,
    standardErrors,
    rSquared: freedom > 0 ? 1 - rss / yy : null,
    residualSd: freedom > 0 ? Math.sqrt(rss / freedom) : null,
    ec50: ec50Of(parameters),
    n,
  };
}
