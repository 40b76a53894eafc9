import { deviation, mean, notFound, readSeveral, standsOut, type Probe } from './curve';

const FIRST_SWEEP_POINTS = 17;
const FINER_SWEEP_POINTS = 11;
const MOST_FINER_SWEEPS = 3;
/** A top of this many points shows its shape well enough. */
const ENOUGH_ON_TOP = 5;
/** Of the peak's height. Another peak above this could as well be the sample: the two faces of a coverslip, say. */
const RIVAL_HEIGHT = 0.75;

type Point = [positionMm: number, value: number];

async function sweep(probe: Probe, fromMm: number, toMm: number, count: number): Promise<Point[]> {
  const points: Point[] = [];
  for (let index = 0; index < count; index++) {
    const positionMm = fromMm + ((toMm - fromMm) * index) / (count - 1);
    points.push([positionMm, await probe(positionMm)]);
  }
  return points;
}

interface Top {
  peak: Point;
  /** The higher of the lowest values on its two sides. */
  base: number;
  /** Half way up. */
  level: number;
  /** The points round the peak that are above `level`. */
  points: Point[];
  /** To the first point beyond them on each side. */
  spanMm: [from: number, to: number];
}

function topOf(points: readonly Point[]): Top {
  const values = points.map(([, value]) => value);
  const at = values.indexOf(Math.max(...values));
  const peak = points[at] ?? [NaN, NaN];
  const base = Math.max(Math.min(...values.slice(0, at + 1)), Math.min(...values.slice(at)));
  const level = (peak[1] + base) / 2;
  let first = at;
  let last = at;
  while ((values[first - 1] ?? -Infinity) > level) first--;
  while ((values[last + 1] ?? -Infinity) > level) last++;
  const spanMm: Top['spanMm'] = [(points[first - 1] ?? peak)[0], (points[last + 1] ?? peak)[0]];
  return { peak, base, level, points: points.slice(first, last + 1), spanMm };
}

function noPeak(cause: string, remedy: string): Error {
  return notFound(`There is no clear peak: ${cause}. ${remedy}`);
}

async function assertClear(probe: Probe, points: readonly Point[], top: Top): Promise<void> {
  const { peak, base, level, spanMm } = top;
  const again = await readSeveral(probe, peak[0], 4);
  const noise = deviation([peak[1], ...again]);
  if (!standsOut(mean(again), base, noise) || mean(again) < level) {
    if (!standsOut(mean(again), Math.min(...points.map(([, value]) => value)), noise)) {
      const remedy = 'Check that it depends on the focus and that the light is on, or try a narrower range.';
      throw noPeak('the signal changes no more than its noise', remedy);
    }
    const remedy = 'Move the range that way, if the objective has room.';
    throw noPeak(
      `the signal is highest near ${peak[0].toFixed(3)} mm, and does not fall on both sides`,
      remedy,
    );
  }
  const rival = points.find(
    ([positionMm, value]) =>
      (positionMm < spanMm[0] || positionMm > spanMm[1]) && value - base > RIVAL_HEIGHT * (peak[1] - base),
  );
  if (!rival) return;
  const places = [peak[0], rival[0]].sort((a, b) => a - b).map((positionMm) => positionMm.toFixed(3));
  throw noPeak(
    `there are two, near ${places.join(' and ')} mm`,
    'Narrow the range to the one that you want.',
  );
}

/** Sweeps the range, then the top of its peak more finely. Resolves with the middle of that top, which noise moves least. */
export async function findPeak(probe: Probe, [fromMm, toMm]: [number, number]): Promise<number> {
  const points = await sweep(probe, fromMm, toMm, FIRST_SWEEP_POINTS);
  let top = topOf(points);
  await assertClear(probe, points, top);
  for (let round = 0; round < MOST_FINER_SWEEPS; round++) {
    const finer = topOf(await sweep(probe, ...top.spanMm, FINER_SWEEP_POINTS));
    if (finer.peak[1] === finer.base)
      throw noPeak('it was gone on a second sweep', 'Check that the light and the sample are steady.');
    top = finer;
    if (top.points.length >= ENOUGH_ON_TOP) break;
  }
  const weightOf = ([, value]: Point): number => value - top.level;
  return mean(top.points.map((point) => point[0] * weightOf(point))) / mean(top.points.map(weightOf));
}
