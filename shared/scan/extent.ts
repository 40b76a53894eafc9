import { BenchlineError } from '../errors';
import { distance, type Xy } from '../plate/xy';
import { checkReach, mm, reachMm } from './limits';
import type { PlanFocus, PlanPoint, ScanPlan, StageModel } from './plan';
import { approachWarnings } from './travel';

const DIRECTIONS = Array.from({ length: 16 }, (_item, index): Xy => {
  const radians = (index * Math.PI) / 8;
  return [Math.cos(radians), Math.sin(radians)];
});
/** Of the distance from the focus points' middle to the furthest. The suggested places lie this far inside an area. */
const ALLOWED_OUTSIDE = 0.35;
/** A plane through three corners takes the fourth as far beyond their heights as those lie apart. */
const MOST_BEYOND_SPAN = 1.5;
/** Less than the working distance of any objective. */
const HARMLESS_MM = 0.1;

const along = (direction: Xy, [x, y]: Xy): number => direction[0] * x + direction[1] * y;

/**
 * Checks each point of a plan against the limits, and keeps how far the plan reaches.
 * The planners add every point, then ask for the warnings and the refusal that follow from that.
 */
export class Extent {
  readonly #lowestMm: Xy = [Infinity, Infinity];
  #low: PlanPoint | undefined;
  #high: PlanPoint | undefined;
  /** How far the recorded focus points reach in each of `DIRECTIONS`. */
  readonly #recordedMm: number[];
  #outside: { point: PlanPoint; byMm: number } | undefined;

  constructor(
    private readonly stage: StageModel,
    private readonly focus: PlanFocus | undefined,
  ) {
    const points = focus?.kind === 'surface' ? focus.points : [];
    this.#recordedMm = (points.length > 0 ? DIRECTIONS : []).map((direction) =>
      Math.max(...points.map(({ stageMm }) => along(direction, stageMm))),
    );
    const height = stage.focus?.travelHeight?.positionMm;
    const [min, max] = stage.focus ? reachMm(stage.focus) : [];
    if (height === undefined || (height >= Number(min) && height <= Number(max))) return;
    throw new BenchlineError(
      'out-of-range',
      `The travel height of ${mm(height)} mm lies beyond the travel or the soft limits of the axis "${stage.focus?.name}". Change the one or the other.`,
    );
  }

  add(point: PlanPoint): void {
    const { xMm, yMm, focusMm } = point;
    checkReach(this.stage, point);
    this.#lowestMm[0] = Math.min(this.#lowestMm[0], xMm);
    this.#lowestMm[1] = Math.min(this.#lowestMm[1], yMm);
    if (focusMm === undefined) return;
    if (focusMm < (this.#low?.focusMm ?? Infinity)) this.#low = point;
    if (focusMm > (this.#high?.focusMm ?? -Infinity)) this.#high = point;
    for (let index = 0; index < this.#recordedMm.length; index++) {
      const [cos = 0, sin = 0] = DIRECTIONS[index] ?? [];
      const byMm = cos * xMm + sin * yMm - (this.#recordedMm[index] ?? 0);
      if (byMm > (this.#outside?.byMm ?? 0)) this.#outside = { point, byMm };
    }
  }

  findings(): Pick<ScanPlan, 'warnings' | 'refusal' | 'focusRangeMm'> {
    const [lowMm, highMm] = [this.#low?.focusMm, this.#high?.focusMm];
    return {
      focusRangeMm: lowMm === undefined || highMm === undefined ? undefined : [lowMm, highMm],
      refusal: this.#extrapolationRefusal(),
      warnings: [
        ...this.#outsideWarnings(),
        ...approachWarnings(this.stage.x, this.#lowestMm[0]),
        ...approachWarnings(this.stage.y, this.#lowestMm[1]),
        ...approachWarnings(this.stage.focus, lowMm ?? Infinity),
      ],
    };
  }

  #outsideWarnings(): string[] {
    if (this.focus?.kind !== 'surface' || !this.#outside) return [];
    const { point, byMm } = this.#outside;
    if (byMm <= ALLOWED_OUTSIDE * this.focus.surface.radiusMm) return [];
    const awayMm = Math.min(
      ...this.focus.points.map(({ stageMm }) => distance(stageMm, [point.xMm, point.yMm])),
    );
    return [
      `Part of the scan lies outside the recorded focus points, where the focus is a guess: ${nameOf(point)} is ${awayMm.toFixed(1)} mm from the nearest. Record a point there.`,
    ];
  }

  #extrapolationRefusal(): string | undefined {
    if (this.focus?.kind !== 'surface') return undefined;
    const heightsMm = this.focus.points.map(({ focusMm }) => focusMm);
    const [lowMm, highMm] = [Math.min(...heightsMm), Math.max(...heightsMm)];
    const allowedMm = Math.max(HARMLESS_MM, MOST_BEYOND_SPAN * (highMm - lowMm));
    const tooFar = [this.#high, this.#low].find(
      (point) =>
        point?.focusMm !== undefined && Math.max(point.focusMm - highMm, lowMm - point.focusMm) > allowedMm,
    );
    return (
      tooFar &&
      `The focus surface would take the focus to ${mm(tooFar.focusMm ?? NaN)} mm at ${nameOf(tooFar)}, but its points were recorded from ${mm(lowMm)} to ${mm(highMm)} mm. The objective could hit the sample. Record points round the edge of all that is scanned.`
    );
  }
}

function nameOf({ well, xMm, yMm }: PlanPoint): string {
  return well ?? `X ${mm(xMm)}, Y ${mm(yMm)} mm`;
}
