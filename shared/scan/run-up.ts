import { clamp } from '../numbers';
import { tidy, type Xy } from '../plate/xy';
import { mm, reachMm } from './limits';
import { turned } from './passes';
import type { AxisModel, Direction, Pass } from './plan';
import { runUpMm } from './trapezoid';

export interface Sweep {
  mode: 'continuous' | 'tdi';
  axis: AxisModel;
  direction: Direction;
  speedMmPerS: number;
}

const EFFECT = {
  continuous: 'Frames there are in the right place, but come at uneven times.',
  tdi: 'Lines there are in the right place, but are exposed for longer and look brighter.',
};

/** Lengthens each pass at both ends so that it is crossed at full speed, as far as the travel allows. */
export function addRunUp(
  passes: readonly Pass[],
  { mode, axis, direction, speedMmPerS }: Sweep,
): { passes: Pass[]; warnings: string[] } {
  const neededMm = runUpMm({ ...axis, speedMmPerS });
  const [minMm, maxMm] = reachMm(axis);
  let [lowestMm, highestMm] = [Infinity, -Infinity];
  const extend = (placeMm: Xy, byMm: number): Xy => {
    const [alongMm, acrossMm] = turned(placeMm, direction);
    [lowestMm, highestMm] = [Math.min(lowestMm, alongMm), Math.max(highestMm, alongMm)];
    const [reachedMm] = tidy([alongMm + byMm, 0]);
    return turned([clamp(reachedMm, minMm, maxMm), acrossMm], direction);
  };
  const lengthened = passes.map((pass) => {
    const aheadMm = pass.forward ? neededMm : -neededMm;
    return { ...pass, startMm: extend(pass.firstMm, -aheadMm), endMm: extend(pass.lastMm, aheadMm) };
  });
  const slowParts: Xy[] = [
    [lowestMm, Math.min(highestMm, minMm + neededMm)],
    [Math.max(lowestMm, maxMm - neededMm), highestMm],
  ];
  const cramped = [lowestMm - minMm, maxMm - highestMm].map((roomMm) => roomMm < neededMm - 1e-6);
  const where = slowParts
    .filter((_, end) => cramped[end])
    .map(([fromMm, toMm]) => `from ${mm(fromMm)} to ${mm(toMm)} mm`);
  if (where.length === 0) return { passes: lengthened, warnings: [] };
  const warning = `There is no room for the full run-up of ${mm(neededMm)} mm, so the stage is below full speed where ${direction.toUpperCase()} is ${where.join(' and ')}. ${EFFECT[mode]} To avoid this, lower the speed or move the sample away from the end of travel.`;
  return { passes: lengthened, warnings: [warning] };
}
