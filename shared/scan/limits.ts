import { BenchlineError } from '../errors';
import { formatNumber } from '../numbers';
import type { AxisModel, PlanPoint, StageModel } from './plan';
import type { Tuning } from './protocol';

export const mm = (valueMm: number): string => formatNumber(Number(valueMm.toFixed(3)));

/** Where the axis may go: its travel, narrowed by any soft limits. */
export function reachMm({ travelMm, softLimitsMm = travelMm }: AxisModel): [min: number, max: number] {
  return [Math.max(travelMm[0], softLimitsMm[0]), Math.min(travelMm[1], softLimitsMm[1])];
}

const within = (spanMm: readonly [number, number], valueMm: number): boolean =>
  valueMm >= spanMm[0] && valueMm <= spanMm[1];

function checkAxis(axis: AxisModel, valueMm: number, well: string | undefined): void {
  const inTravel = within(axis.travelMm, valueMm);
  if (inTravel && within(axis.softLimitsMm ?? axis.travelMm, valueMm)) return;
  const soft = inTravel ? axis.softLimitsMm : undefined;
  const [min, max] = soft ?? axis.travelMm;
  throw new BenchlineError(
    'out-of-range',
    `${well ?? 'The scan'} needs the axis "${axis.name}" at ${mm(valueMm)} mm, beyond its ${soft ? 'soft limits' : 'travel'} of ${mm(min)} to ${mm(max)} mm. ` +
      `Move the sample and record it again, ${soft ? 'widen the limits, ' : ''}or scan less of it.`,
    { axis: axis.name, positionMm: valueMm, well },
  );
}

export function checkReach(stage: StageModel, { xMm, yMm, focusMm, well }: PlanPoint): void {
  checkAxis(stage.x, xMm, well);
  checkAxis(stage.y, yMm, well);
  if (stage.focus && focusMm !== undefined) checkAxis(stage.focus, focusMm, well);
}

/** An unhomed axis starts from where homing leaves it. */
export function startMm(axis: AxisModel): number {
  return axis.positionMm ?? axis.travelMm[0];
}

export function tunedStage(stage: StageModel, { speedMmPerS, accelerationMmPerS2 }: Tuning = {}): StageModel {
  const tune = (axis: AxisModel, acceleration = axis.accelerationMmPerS2): AxisModel => ({
    ...axis,
    speedMmPerS: speedMmPerS ?? axis.speedMmPerS,
    accelerationMmPerS2: acceleration,
  });
  return { ...stage, x: tune(stage.x, accelerationMmPerS2?.[0]), y: tune(stage.y, accelerationMmPerS2?.[1]) };
}

/** A device does not tell what it is rated for, so all that is known to be safe is what it is set to. */
export function tuningWarnings(before: StageModel, after: StageModel): string[] {
  const isDrivenHarder = (key: 'x' | 'y'): boolean =>
    after[key].speedMmPerS > before[key].speedMmPerS * 1.001 ||
    after[key].accelerationMmPerS2 > before[key].accelerationMmPerS2 * 1.001;
  return (['x', 'y'] as const)
    .filter(isDrivenHarder)
    .map((key) => before[key])
    .map(
      ({ name, speedMmPerS, accelerationMmPerS2 }) =>
        `The tuning drives the axis "${name}" harder than its own ${mm(speedMmPerS)} mm/s and ${formatNumber(accelerationMmPerS2, 0)} mm/s². Check its data sheet, or it may stall.`,
    );
}
