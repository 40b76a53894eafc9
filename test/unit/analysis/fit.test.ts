import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../main/simulator/random';
import { concentrationAt, responseAt } from '../../../shared/analysis/curves';
import { fitCurve } from '../../../shared/analysis/fit';
import { leastSquares } from '../../../shared/analysis/least-squares';
import { withoutPauses } from '../../../shared/sliced';

const pointsOf = (xs, ys) => xs.map((x, at) => ({ x, y: ys[at] }));
const fit = (points, model) => withoutPauses(fitCurve(points, model));
const expectRatios = (found, wanted, digits) =>
  wanted.forEach((value, at) => expect(found[at] / value).toBeCloseTo(1, digits));

/** NIST's Rat43, which is Rat42 when b4 is left out. */
function ratkowsky(x, [b1, b2, b3, ...more]) {
  const [b4 = 1] = more;
  const e = Math.exp(b2 - b3 * x);
  const value = b1 / (1 + e) ** (1 / b4);
  const byB2 = (-value * e) / (b4 * (1 + e));
  const gradient = [value / b1, byB2, -x * byB2, (value * Math.log(1 + e)) / b4 ** 2];
  return { value, gradient: gradient.slice(0, 3 + more.length) };
}

// Data and certified values from NIST's Statistical Reference Datasets.
const RAT42 = {
  points: pointsOf(
    [9, 14, 21, 28, 42, 57, 63, 70, 79],
    [8.93, 10.8, 18.59, 22.33, 39.35, 56.11, 61.73, 64.62, 67.08],
  ),
  parameters: [72.462237576, 2.6180768402, 0.067359200066],
  errors: [1.7340283401, 0.088295217536, 0.0034465663377],
  rss: 8.0565229338,
};
const RAT43 = {
  points: [
    16.08, 33.83, 65.8, 97.2, 191.55, 326.2, 386.87, 520.53, 590.03, 651.92, 724.93, 699.56, 689.96, 637.56,
    717.41,
  ].map((y, at) => ({ x: at + 1, y })),
  parameters: [699.6415127, 5.2771253025, 0.75962938329, 1.2792483859],
  errors: [16.302297817, 2.0828735829, 0.19566123451, 0.68761936385],
  rss: 8786.404908,
};

test.each([
  ['Rat42', [100, 1, 0.1], RAT42],
  ['Rat42', [75, 2.5, 0.07], RAT42],
  ['Rat43', [100, 10, 1, 1], RAT43],
  ['Rat43', [700, 5, 0.75, 1.3], RAT43],
])("the solver reaches NIST's certified values for %s from %j", (_name, start, certified) => {
  const solution = withoutPauses(leastSquares(ratkowsky, certified.points, start));
  expect(solution.converged).toBe(true);
  expectRatios(solution.parameters, certified.parameters, 6);
  expectRatios(solution.standardErrors, certified.errors, 5);
  expectRatios([solution.rss], [certified.rss], 9);
});

describe.each(['4pl', '5pl'])('random %s curves, from nanomolar to millions, rising and falling', (model) => {
  function* curves(count, noise) {
    const random = seededRandom(7);
    const between = (low, high) => low + (high - low) * random();
    for (let nth = 0; nth < count; nth++) {
      const [c, size] = [10 ** between(-9, 6.5), 10 ** between(-3, 6)];
      const ends = [size * between(-0.1, 0.2), size * between(0.8, 1.2)];
      const [a, d] = nth % 2 ? ends : ends.reverse();
      const truth = { a, b: between(0.6, 2.5), c, d, ...(model === '5pl' && { g: between(0.5, 2) }) };
      const top = c * between(20, 100);
      const doses = [...Array.from({ length: 10 }, (_, step) => top / 2.5 ** step), ...(nth % 3 ? [0] : [])];
      const points = [...doses, ...doses].map((x) => ({
        x,
        y: responseAt(truth, x) + noise * size * between(-1, 1),
      }));
      yield { truth, points };
    }
  }
  const rssOf = (parameters, points) =>
    points.reduce((sum, { x, y }) => sum + (y - responseAt(parameters, x)) ** 2, 0);

  test('exact points give their parameters back', () => {
    for (const { truth, points } of curves(40, 0)) {
      const { status, parameters, ec50 } = fit(points, model);
      expect(status).toBe('ok');
      expectRatios(Object.values(parameters), Object.values(truth), 6);
      expect(responseAt(truth, ec50) / ((truth.a + truth.d) / 2)).toBeCloseTo(1, 6);
      expect(concentrationAt(parameters, responseAt(truth, truth.c / 3)) / (truth.c / 3)).toBeCloseTo(1, 6);
    }
  });

  test('noisy points are fitted at least as well as by the truth, with errors that cover it', () => {
    let covered = 0;
    for (const { truth, points } of curves(100, 0.005)) {
      const { parameters, standardErrors } = fit(points, model);
      expect(rssOf(parameters, points)).toBeLessThanOrEqual(rssOf(truth, points));
      if (Math.abs(parameters.b - truth.b) < 2.1 * standardErrors.b) covered++;
    }
    expect(covered).toBeGreaterThanOrEqual(88);
    expect(covered).toBeLessThan(100);
  });
});

const DOSES = [1, 2, 4, 8, 16, 32, 64, 128];

test.each([
  ['three concentrations', '4pl', pointsOf([1, 1, 2, 2, 4, 4], [1, 1.1, 2, 2.1, 3, 3.1]), /too-few/],
  ['as many wells as parameters', '4pl', pointsOf([1, 2, 4, 8], [1, 2, 3, 3.5]), /too-few/],
  ['one concentration', 'linear', pointsOf([1, 1, 1], [1, 2, 3]), /too-few/],
  [
    'equal readings',
    'linear',
    pointsOf(
      DOSES,
      DOSES.map(() => 0.1),
    ),
    /not-determined/,
  ],
  ['noise', 'linear', pointsOf(DOSES, [5, 3, 6, 4, 5, 3, 6, 4]), /not-determined/],
  ['noise', '4pl', pointsOf(DOSES, [5, 3, 6, 4, 5, 3, 6, 4]), /not-determined/],
  ['a straight line', '4pl', pointsOf(DOSES, DOSES), /not-/],
  ['a logarithm', '4pl', pointsOf(DOSES, DOSES.map(Math.log)), /not-/],
  ['a step', '4pl', pointsOf(DOSES, [0, 0, 0, 0, 1, 1, 1, 1]), /not-/],
  ['a noisy step', '5pl', pointsOf(DOSES, [0.01, 0, 0.02, 0, 1.01, 1, 0.98, 1]), /not-/],
])('%s gives no %s curve, and says why', (_name, model, points, status) => {
  expect(fit(points, model)).toMatchObject({
    status: expect.stringMatching(status),
    problem: expect.any(String),
    parameters: null,
    rSquared: null,
  });
});

test('a weight of two counts as the same point twice', () => {
  const points = pointsOf(DOSES, [0.11, 0.18, 0.35, 0.52, 0.81, 1.02, 1.24, 1.31]);
  for (const model of ['linear', '4pl']) {
    const weighted = fit(
      points.map((point, at) => ({ ...point, weight: at < 3 ? 2 : 1 })),
      model,
    );
    const doubled = fit([...points, ...points.slice(0, 3)], model);
    expectRatios(Object.values(weighted.parameters), Object.values(doubled.parameters), 6);
  }
});
