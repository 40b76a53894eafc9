import { distance, type Xy } from '../plate/xy';
import { eachSliced, SLICE_SIZE, type Sliced } from '../sliced';
import { focusMoveS } from './focus';
import { framePoint, multiLegStepS, placeOf, stepS, waitMs, type Route } from './frames';
import type { Direction, IoModel, Pass, PlanPoint } from './plan';
import { jointMoveS, moveS } from './trapezoid';
import { multiLegMoveS, startOf } from './travel';

/** Clearing, arming and disarming the stage's streams and triggers. */
const STREAM_SET_UP_S = 0.15;
/** In area mode, storing the focus device's stream as well. */
const FOCUS_SET_UP_S = 0.25;
/** The round trips of a set-up, and between two TDI sweeps, that motion does not hide. */
const SET_UP_EXCHANGES = {
  area: 13,
  continuous: 13,
  tdi: 6,
  focus: 14,
  betweenSweeps: 1,
  betweenRefocusedSweeps: 3,
};

/** To end a stream for a trip by the PC and start the next, beyond the set-up. TDI has no frames to store. */
const RESTART_EXTRA_S = { area: 0.02, continuous: 0.015, tdi: -0.04 };
/** The same for the focus device's stream, in continuous mode. */
const FOCUS_RESTART_S = 0.14;

const MOST_STEPS_TIMED = 100;

function setUpS({ protocol, focus, stage }: Route): number {
  const refocuses = protocol.mode !== 'tdi' && focus;
  const exchanges = SET_UP_EXCHANGES[protocol.mode] + (refocuses ? SET_UP_EXCHANGES.focus : 0);
  return (
    STREAM_SET_UP_S +
    (protocol.mode === 'area' && focus ? FOCUS_SET_UP_S : 0) +
    exchanges * (stage.delayS ?? 0)
  );
}

function restartS(route: Route): number {
  const { mode } = route.protocol;
  return setUpS(route) + RESTART_EXTRA_S[mode] + (mode === 'continuous' && route.focus ? FOCUS_RESTART_S : 0);
}

/** From the first frame's stop to the end of the last pass. */
export function* routeS(route: Route, direction: Direction, io: IoModel): Sliced<number> {
  const { protocol, stage, holdMs, speedMmPerS } = route;
  const atFrameS =
    route.pacing === 'pc'
      ? stage.moveOverheadS + stage.checkS + 1.5 * io.switchS + Math.max(holdMs / 1000, io.switchS)
      : holdMs / 1000;
  // Without focus moves every step is like the first. With them, a sample keeps a huge plan quick to time.
  const mostTimed = route.focus ? MOST_STEPS_TIMED : 1;
  const reachS = (fromMm: Xy, toMm: Xy, point: PlanPoint, previous?: PlanPoint): number => {
    const travelS = stepS(route, fromMm, toMm);
    const standS = waitMs(route, point, previous, travelS) / 1000;
    const inLegsS = previous && multiLegStepS(route, fromMm, toMm, previous.focusMm, point.focusMm);
    if (route.pacing === 'stream')
      return standS + (inLegsS === undefined ? travelS : inLegsS + restartS(route));
    const movingS = inLegsS === undefined ? travelS : inLegsS - stage.moveOverheadS;
    return movingS + standS + (standS > 0 ? stage.checkS : 0);
  };
  const passS = (pass: Pass, index: number): number => {
    const arming = SET_UP_EXCHANGES[route.focus ? 'betweenRefocusedSweeps' : 'betweenSweeps'];
    const armingS = protocol.mode === 'tdi' ? arming * (stage.delayS ?? 0) : 0;
    if (protocol.mode !== 'area')
      return armingS + moveS(distance(pass.startMm, pass.endMm), { ...stage[direction], speedMmPerS });
    const toFrameS = (nth: number): number => {
      const from = framePoint(route, pass, index, nth - 1);
      const to = framePoint(route, pass, index, nth);
      return reachS(placeOf(from), placeOf(to), to, from);
    };
    const steps = pass.frames - 1;
    const timed = Math.min(steps, mostTimed);
    let stepsS = 0;
    for (let nth = 0; nth < timed; nth++)
      stepsS += (steps / timed) * toFrameS(1 + Math.floor((nth * steps) / timed));
    return pass.frames * atFrameS + stepsS;
  };
  let totalS = 0;
  const addPass = (pass: Pass, index: number): void => {
    const before = route.passes[index - 1];
    const previous = before && framePoint(route, before, index - 1, before.frames - 1);
    totalS += reachS(
      before?.endMm ?? pass.startMm,
      pass.startMm,
      framePoint(route, pass, index, 0),
      previous,
    );
    totalS += passS(pass, index);
  };
  yield* eachSliced(route.passes, addPass, SLICE_SIZE / mostTimed);
  return totalS;
}

/** From where the stage stands to the start of the first pass, with the set-up. */
export function approachS(route: Route): number {
  const { stage, passes, fixedFocusMm } = route;
  const [first] = passes;
  if (!first) return 0;
  const here = startOf(stage);
  const [xMm, yMm] = first.startMm;
  const { focusMm = fixedFocusMm } = framePoint(route, first, 0, 0);
  const movingS =
    multiLegMoveS(stage, here, { xMm, yMm, focusMm }, true) ??
    Math.max(jointMoveS(stage, placeOf(here), first.startMm), focusMoveS(stage, here.focusMm, focusMm));
  return movingS + (route.pacing === 'pc' ? stage.checkS : setUpS(route));
}
