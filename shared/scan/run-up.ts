import { clamp } from '../numbers';
import { add, distance, tidy, tidyMm, type Xy } from '../plate/xy';
import { mapSliced, type Sliced } from '../sliced';
import { mm, reachMm } from './limits';
import { turned } from './passes';
import type { AxisModel, Direction, Pass } from './plan';
import { runUpMm } from './trapezoid';

export interface Sweep {
  mode: 'continuous' | 'tdi';
  axis: AxisModel;
  direction: Direction;
  speedMmPerS: number;
  exposureUs: number;
}

const EFFECT = {
  continuous: 'Frames there are in the right place, but come at uneven times.',
  tdi: 'Lines there are in the right place, but are exposed for longer and look brighter.',
};

/** Lengthens each pass at both ends so that it is crossed at full speed, as far as the travel allows. */
export function* addRunUp(
  passes: readonly Pass[],
  { mode, axis, direction, speedMmPerS, exposureUs }: Sweep,
): Sliced<{ passes: Pass[]; warnings: string[] }> {
  const neededMm = runUpMm({ ...axis, speedMmPerS });
  // The last frame's exposure ends before the stage brakes and steps sideways.
  const runOutMm = neededMm + (mode === 'continuous' ? (speedMmPerS * exposureUs) / 1e6 : 0);
  const [minMm, maxMm] = reachMm(axis);
  let lowestMm = Infinity;
  let highestMm = -Infinity;
  const extend = (placeMm: Xy, byMm: number): Xy => {
    const [alongMm, acrossMm] = turned(placeMm, direction);
    lowestMm = Math.min(lowestMm, alongMm);
    highestMm = Math.max(highestMm, alongMm);
    const reachedMm = tidyMm(alongMm + byMm);
    return turned([clamp(reachedMm, minMm, maxMm), acrossMm], direction);
  };
  const lengthened = yield* mapSliced(passes, (pass) => {
    const sign = pass.forward ? 1 : -1;
    return {
      ...pass,
      startMm: extend(pass.firstMm, -sign * neededMm),
      endMm: extend(pass.lastMm, sign * runOutMm),
    };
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

/** Makes each TDI sweep a whole number of pulses, so that the strips of both directions line up. */
export function inWholePulses(
  passes: readonly Pass[],
  { axis, direction }: Sweep,
  pitchMm: number,
): Sliced<Pass[]> {
  return mapSliced(passes, (pass) => {
    const [lowMm, highMm] = pass.forward ? [pass.firstMm, pass.lastMm] : [pass.lastMm, pass.firstMm];
    const endAfter = (pulses: number): Xy => tidy(add(lowMm, turned([pulses * pitchMm, 0], direction)));
    const pulses = Math.ceil(distance(lowMm, highMm) / pitchMm - 1e-6);
    // At the end of travel, the sensor's own height covers the part of a pulse that is left out.
    const fits = turned(endAfter(pulses), direction)[0] <= reachMm(axis)[1];
    return { ...pass, [pass.forward ? 'lastMm' : 'firstMm']: endAfter(fits ? pulses : pulses - 1) };
  });
}
