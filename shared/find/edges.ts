import { mean, median, notFound, readSeveral, standsOut, type Probe } from './curve';

/** Each edge is found to a thirty-second of a step. */
const HALVINGS = 5;
/** Of the well's size. A narrower one is the wall between two wells, or a speck. */
const NARROWEST = 0.4;
const WIDEST = 1.25;

/** A line across a well, along one axis. */
export interface Crossing {
  /** For messages. */
  axis: string;
  startMm: number;
  sizeMm: number;
  /** Less than the wall between two wells, so that a walk cannot step over it. */
  stepMm: number;
  /** How far from the centre the start may be. */
  offMm: number;
  allowedMm: [low: number, high: number];
}

/** The signal in the well and on its wall. Either may be the higher. */
export interface Levels {
  inside: number;
  outside: number;
  noise: number;
}

export function noEdge({ axis }: Pick<Crossing, 'axis'>, cause: string): Error {
  return notFound(
    `There is no clear edge along ${axis}: ${cause}. Start inside the well, and check that the light is on and that this channel tells the well from its wall.`,
  );
}

/** Counted from the start, within the soft limits. */
function stepsOf({ startMm, sizeMm, stepMm, offMm, allowedMm }: Crossing): [first: number, last: number] {
  const most = Math.ceil((sizeMm / 2 + offMm) / stepMm) + 1;
  const room = (limitMm: number): number => Math.min(most, Math.floor(Math.abs(limitMm - startMm) / stepMm));
  return [-room(allowedMm[0]), room(allowedMm[1])];
}

function assertRoom(crossing: Crossing, reachedMm: number): void {
  const { axis, allowedMm, stepMm } = crossing;
  if (allowedMm.every((limitMm) => Math.abs(limitMm - reachedMm) >= stepMm)) return;
  throw notFound(
    `There is no clear edge along ${axis} before the end of its travel or its soft limit. Use a well further in, or widen the limit.`,
  );
}

/** Reads the whole line. Resolves with the levels, and with a probe that knows those readings. */
export async function surveyLevels(
  probe: Probe,
  crossing: Crossing,
  noise: number,
): Promise<{ levels: Levels; known: Probe }> {
  const { startMm, sizeMm, stepMm } = crossing;
  const [first, last] = stepsOf(crossing);
  const read = new Map<number, number>();
  for (let step = first; step <= last; step++)
    read.set(startMm + step * stepMm, await probe(startMm + step * stepMm));
  const values = [...read.values()];
  const at = (step: number): number => values[step - first] ?? NaN;

  // A neighbour may be far brighter or darker than the wall, but two points a well apart cannot both lie in neighbours.
  const widest = Math.floor(sizeMm / stepMm) + 2;
  let best: Levels = { inside: 0, outside: 0, noise };
  for (let low = first; low < 0; low++) {
    for (let high = 1; high <= Math.min(last, low + widest); high++) {
      if ((high - low) * stepMm < NARROWEST * sizeMm + stepMm) continue;
      const inside = median(values.slice(low + 1 - first, high - first));
      const [a, b] = [at(low) - inside, at(high) - inside];
      const outside = inside + (Math.abs(a) < Math.abs(b) ? a : b);
      const startsInside = Math.abs(at(0) - inside) < Math.abs(at(0) - outside);
      const stepsAlikeOnBothSides = a * b > 0;
      const isClearer = Math.abs(outside - inside) > Math.abs(best.outside - best.inside);
      if (stepsAlikeOnBothSides && startsInside && isClearer) best = { inside, outside, noise };
    }
  }
  if (!standsOut(best.inside, best.outside, noise)) {
    for (const step of [first, last]) assertRoom(crossing, startMm + step * stepMm);
    throw noEdge(crossing, 'the signal does not step clearly on both sides');
  }
  const known: Probe = async (positionMm) => {
    const value = read.get(positionMm);
    read.delete(positionMm);
    return value ?? probe(positionMm);
  };
  return { levels: best, known };
}

/** A reading that noise could have put on the wrong side is taken again. */
export async function isInside(
  probe: Probe,
  positionMm: number,
  { inside, outside, noise }: Levels,
): Promise<boolean> {
  const threshold = (inside + outside) / 2;
  const values = [await probe(positionMm)];
  if (Math.abs(mean(values) - threshold) < 2 * noise)
    values.push(...(await readSeveral(probe, positionMm, 2)));
  return (mean(values) - threshold) * (inside - outside) > 0;
}

async function findEdge(probe: Probe, crossing: Crossing, levels: Levels, lastStep: number): Promise<number> {
  const { startMm, stepMm } = crossing;
  const way = Math.sign(lastStep);
  for (let step = way; way !== 0 && Math.abs(step) <= Math.abs(lastStep); step += way) {
    let inMm = startMm + (step - way) * stepMm;
    let outMm = startMm + step * stepMm;
    if (await isInside(probe, outMm, levels)) continue;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middleMm = (inMm + outMm) / 2;
      if (await isInside(probe, middleMm, levels)) inMm = middleMm;
      else outMm = middleMm;
    }
    return (inMm + outMm) / 2;
  }
  assertRoom(crossing, startMm + lastStep * stepMm);
  throw noEdge(crossing, 'the signal goes on as in the well');
}

/** Where the signal is half way between the well's and the wall's, on both sides of the start. */
export async function findEdges(
  probe: Probe,
  crossing: Crossing,
  levels: Levels,
): Promise<[low: number, high: number]> {
  const [first, last] = stepsOf(crossing);
  const lowMm = await findEdge(probe, crossing, levels, first);
  const highMm = await findEdge(probe, crossing, levels, last);
  const share = (highMm - lowMm) / crossing.sizeMm;
  if (share >= NARROWEST && share <= WIDEST) return [lowMm, highMm];
  const widths = `${(highMm - lowMm).toFixed(2)} mm apart, and the well is ${crossing.sizeMm} mm wide`;
  throw noEdge(crossing, `the steps in the signal are ${widths}`);
}
