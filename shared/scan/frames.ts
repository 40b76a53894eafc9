import { centroid, distance, tidyMm, type Xy } from '../plate/xy';
import { focusMmAt, focusMoveS } from './focus';
import type { Drive, Frame, ImagingPlan, Pass, PlanPoint } from './plan';
import { jointMoveS, lineDrive, moveS } from './trapezoid';
import { multiLegMoveS } from './travel';

/** For the focus device to see the exposure end and start its move. */
export const FOCUS_REACTION_S = 0.002;

export type Route = Pick<
  ImagingPlan,
  'protocol' | 'stage' | 'pacing' | 'passes' | 'speedMmPerS' | 'holdMs' | 'focus' | 'fixedFocusMm'
>;

export const placeOf = ({ xMm, yMm }: PlanPoint): Xy => [xMm, yMm];

/** For the straight line from one stop to the next. */
export function stepDrive({ stage, protocol }: Route, fromMm: Xy, toMm: Xy): Drive {
  const chosenMmPerS = protocol.mode === 'area' ? protocol.speedMmPerS : undefined;
  return lineDrive(stage, fromMm, toMm, chosenMmPerS || Infinity);
}

export function stepS(route: Route, fromMm: Xy, toMm: Xy): number {
  if (route.pacing === 'pc') return jointMoveS(route.stage, fromMm, toMm);
  return moveS(distance(fromMm, toMm), stepDrive(route, fromMm, toMm));
}

/** The time of a step that the PC must make in legs, for the travel height or a one-way approach. Otherwise undefined. */
export function multiLegStepS(
  { stage, fixedFocusMm }: Route,
  [fromXMm, fromYMm]: Xy,
  [xMm, yMm]: Xy,
  fromFocusMm = fixedFocusMm,
  focusMm = fixedFocusMm,
): number | undefined {
  return multiLegMoveS(stage, { xMm: fromXMm, yMm: fromYMm, focusMm: fromFocusMm }, { xMm, yMm, focusMm });
}

/** The pass after the last, from `first` on, that a stream can reach by straight lines. */
export function endOfStream(route: Route, first: number): number {
  for (let index = first + 1; ; index++) {
    const before = route.passes[index - 1];
    const pass = route.passes[index];
    if (!before || !pass) return index;
    const from = framePoint(route, before, index - 1, before.frames - 1);
    const to = framePoint(route, pass, index, 0);
    if (multiLegStepS(route, before.endMm, pass.startMm, from.focusMm, to.focusMm) !== undefined)
      return index;
  }
}

/** The `nth` frame that a pass exposes, from 0. */
export function framePoint(
  { focus }: Pick<Route, 'focus'>,
  pass: Pass,
  passIndex: number,
  nth: number,
): PlanPoint {
  const { firstMm, lastMm, frames } = pass;
  const share = nth / Math.max(1, frames - 1);
  const xMm = tidyMm(firstMm[0] + share * (lastMm[0] - firstMm[0]));
  const yMm = tidyMm(firstMm[1] + share * (lastMm[1] - firstMm[1]));
  // A TDI sweep is one exposure, best focused for its middle.
  const focusAtMm: Xy = frames === 1 ? centroid([firstMm, lastMm]) : [xMm, yMm];
  const cell = { row: passIndex, column: pass.forward ? nth : pass.frames - 1 - nth };
  const focusMm = focus ? focusMmAt(focus, focusAtMm, cell) : pass.focusMm;
  const site = pass.site === undefined ? undefined : pass.site + (pass.forward ? nth : -nth);
  return { xMm, yMm, focusMm, well: pass.well, site };
}

/** The stand before a frame or a sweep, once a step of `travelS` from the `previous` frame has ended. */
export function waitMs(
  route: Route,
  point: PlanPoint,
  previous: PlanPoint | undefined,
  travelS: number,
): number {
  const { protocol, stage, holdMs, pacing } = route;
  const needsMs = [protocol.settleMs ?? 0];
  // A stream blends one line into the next unless it waits between them.
  if (pacing === 'stream' && protocol.mode === 'area') needsMs.push(1);
  if (previous && previous.focusMm !== point.focusMm) {
    const reactionS = pacing === 'stream' ? FOCUS_REACTION_S : 0;
    const exposingS = protocol.mode === 'continuous' ? protocol.exposureUs / 1e6 : 0;
    needsMs.push(
      1000 * (exposingS + reactionS + focusMoveS(stage, previous.focusMm, point.focusMm) - travelS),
    );
  }
  if (previous && protocol.mode !== 'tdi') {
    const periodMs = Math.max(
      1000 / (protocol.camera.maxFrameRateHz ?? Infinity),
      protocol.exposureUs / 1000,
    );
    needsMs.push(periodMs - holdMs - 1000 * travelS);
  }
  return Math.ceil(Math.max(...needsMs));
}

/** Every frame, in the order of exposure. */
export function* framesOf(route: Route): Generator<Frame> {
  const stops = route.protocol.mode === 'area';
  let index = 0;
  let passIndex = 0;
  let previous: { point: PlanPoint; leftMm: Xy } | undefined;
  for (const pass of route.passes) {
    for (let nth = 0; nth < pass.frames; nth++) {
      const point = framePoint(route, pass, passIndex, nth);
      const standMm: Xy = stops ? [point.xMm, point.yMm] : pass.startMm;
      const travelS = previous ? stepS(route, previous.leftMm, standMm) : 0;
      const standsMs = stops || nth === 0 ? waitMs(route, point, previous?.point, travelS) : 0;
      yield { ...point, index: index++, pass: passIndex, waitMs: standsMs };
      previous = { point, leftMm: stops ? standMm : pass.endMm };
    }
    passIndex++;
  }
}
