import { expect, it } from 'vitest';
import { seededRandom } from '../../../main/simulator/random';
import { WellFinder, wellShapeOf } from '../../../main/wizard/find-centre';
import { isNotFound } from '../../../shared/find/curve';
import { findPeak } from '../../../shared/find/peak';
import { resolvePlate } from '../../../shared/plate/plate';
import { layPlate } from './laid-plate';

const PLATE = resolvePlate('slas-96');

/** The errors of the searches that gave an answer, out of `count` with different noise. */
async function errorsOf(count, search) {
  const errors = [];
  for (let seed = 1; seed <= count; seed++) {
    const random = seededRandom(seed);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    try {
      errors.push(await search(normal, random));
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }
  return errors;
}

/** From 2 mm off in any direction, on a stage that needs no time, with a spot of 1 mm. */
const centreErrorMm = (stepInNoises) => async (normal, random) => {
  const { volts, centreMm } = layPlate(PLATE, {
    a1Mm: [20, 20],
    spotMm: 1,
    wallV: 0,
    wellV: () => stepInNoises,
  });
  const [[x, y], angle, at] = [centreMm(1, 1), 2 * Math.PI * random(), {}];
  const search = {
    allowedMm: () => [0, 100],
    goTo: async (places) => void Object.assign(at, places),
    curve: (role) => ({ probe: async (mm) => ((at[role] = mm), volts(at.x, at.y) + normal()), found() {} }),
  };
  const startMm = [x + 2 * Math.cos(angle), y + 2 * Math.sin(angle)];
  const [foundX, foundY] = await new WellFinder(search, wellShapeOf(PLATE)).centre('B2', startMm);
  return Math.hypot(foundX - x, foundY - y);
};

const focusErrorMm = (heightInNoises) => async (normal, random) => {
  const atMm = 4.6 + 0.8 * random();
  const probe = async (mm) => heightInNoises / (1 + ((mm - atMm) / 0.15) ** 2) + normal();
  return Math.abs((await findPeak(probe, [4, 6])) - atMm);
};

it.each([
  ['centre', centreErrorMm, 0.1],
  ['focus', focusErrorMm, 0.05],
])(
  'noise alone never gives a %s, and 20 times its size nearly always a good one',
  async (_, error, withinMm) => {
    expect(await errorsOf(500, error(0))).toEqual([]);
    const errorsMm = await errorsOf(500, error(20));
    expect(errorsMm.length).toBeGreaterThanOrEqual(490);
    expect(Math.max(...errorsMm)).toBeLessThan(withinMm);
  },
);
