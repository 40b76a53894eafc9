import { BenchlineError, hasCode } from '../errors';
import { distance, type Xy } from '../plate/xy';
import { eachSliced, SLICE_SIZE, type Sliced } from '../sliced';
import { Extent } from './extent';
import { focusMoveS, focusWarnings, planFocus } from './focus';
import { framePoint, hopS, stepS, waitMs, type Route } from './frames';
import { chooseSpeed, pitchWarnings, tdiPulses } from './imaging-speed';
import { cameraTurnFor, fieldOfViewMm, layPassesSliced, turned } from './passes';
import type {
  Direction,
  ImagingPlan,
  IoModel,
  Pass,
  PlanFocus,
  PlanPoint,
  StageModel,
  TdiPulses,
} from './plan';
import { DEFAULT_TRIGGER, type ImagingProtocol } from './protocol';
import { addRunUp, inWholePulses } from './run-up';
import { refuse, type Sample } from './sample';
import { siteGrid } from './site-grid';
import { jointMoveS, moveS } from './trapezoid';
import { detourS, startOf } from './travel';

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

interface Request {
  protocol: ImagingProtocol;
  sample: Sample;
  stage: StageModel;
  io: IoModel;
  pacing: ImagingPlan['pacing'];
  fixedFocusMm: number | undefined;
}

const placeOf = ({ xMm, yMm }: PlanPoint): Xy => [xMm, yMm];

/** Checks every frame against the limits, and gives the longest focus move within a pass. */
function* checkFrames(
  { stage, fixedFocusMm }: Request,
  passes: readonly Pass[],
  focus: PlanFocus | undefined,
  extent: Extent,
): Sliced<number> {
  let [longestS, checked] = [0, 0];
  for (const [index, pass] of passes.entries()) {
    if (++checked % SLICE_SIZE === 0) yield;
    for (const [xMm, yMm] of [pass.firstMm, pass.lastMm])
      extent.add({ xMm, yMm, focusMm: focus ? undefined : (pass.focusMm ?? fixedFocusMm), well: pass.well });
    let previousMm: number | undefined;
    for (let nth = 0; focus && nth < pass.frames; nth++) {
      const point = framePoint({ focus }, pass, index, nth);
      extent.add(point);
      longestS = Math.max(longestS, focusMoveS(stage, previousMm, point.focusMm));
      previousMm = point.focusMm;
      if (++checked % SLICE_SIZE === 0) yield;
    }
  }
  return longestS;
}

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
function* routeS(route: Route, direction: Direction, io: IoModel): Sliced<number> {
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
    const inLegsS = previous && hopS(route, fromMm, toMm, previous.focusMm, point.focusMm);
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
      const [from, to] = [framePoint(route, pass, index, nth - 1), framePoint(route, pass, index, nth)];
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

function approachS(route: Route): number {
  const { stage, passes, fixedFocusMm } = route;
  const [first] = passes;
  if (!first) return 0;
  const here = startOf(stage);
  const [xMm, yMm] = first.startMm;
  const { focusMm = fixedFocusMm } = framePoint(route, first, 0, 0);
  const movingS =
    detourS(stage, here, { xMm, yMm, focusMm }, true) ??
    Math.max(jointMoveS(stage, placeOf(here), first.startMm), focusMoveS(stage, here.focusMm, focusMm));
  return movingS + (route.pacing === 'pc' ? stage.checkS : setUpS(route));
}

/** A stream moves straight from frame to frame, so it cannot lower the focus or turn back between them. */
function hasDetoursWithinPasses(route: Route): boolean {
  const [pass] = route.passes;
  if (!pass || pass.frames < 2) return false;
  if (route.stage.focus?.approachMm !== undefined && route.focus) return true;
  const [from, to] = [framePoint(route, pass, 0, 0), framePoint(route, pass, 0, 1)];
  // Whatever the focus is at this one step, it may be above the travel height at another.
  const highestMm = route.stage.focus?.travelMm[1];
  return hopS(route, placeOf(from), placeOf(to), highestMm, highestMm) !== undefined;
}

function* planAlong(direction: Direction, request: Request): Sliced<ImagingPlan> {
  const { protocol, sample, stage, io, pacing, fixedFocusMm } = request;
  const { mode, trigger = DEFAULT_TRIGGER } = protocol;
  const axis = stage[direction];
  const laid = yield* layPassesSliced(protocol, sample, direction, axis.approachMm !== undefined);
  const shape: [number, number] = [laid.length, laid[0]?.frames ?? 0];
  const focus = planFocus(protocol.focus, stage, {
    shape,
    meaning: `passes × frames, along ${direction.toUpperCase()}`,
  });
  const extent = new Extent(stage, focus);
  const focusStepS = yield* checkFrames(request, laid, focus, extent);
  const { warnings, ...speed } = chooseSpeed(protocol, axis, trigger, focusStepS);
  const findings = extent.findings();
  let passes = laid;
  let tdi: TdiPulses | undefined;
  if (mode !== 'area') {
    const sweep = { mode, axis, direction, exposureUs: protocol.exposureUs, ...speed };
    if (mode === 'tdi') {
      tdi = tdiPulses(protocol, axis, trigger, speed.speedMmPerS);
      warnings.push(...pitchWarnings(protocol, tdi));
      passes = yield* inWholePulses(passes, sweep, tdi.pulsePitchUm / 1000);
    }
    const lengthened = yield* addRunUp(passes, sweep);
    passes = lengthened.passes;
    warnings.push(...lengthened.warnings);
  }
  warnings.push(...focusWarnings(focus), ...findings.warnings);
  if (mode === 'continuous' && focus && stage.focus?.approachMm !== undefined)
    warnings.push('While the stage sweeps, the focus moves both ways, without its one-way approach.');
  if (protocol.sites) warnings.push(...siteGrid(sample, protocol.sites).warnings);
  const holdMs = mode === 'area' ? Math.ceil(protocol.exposureUs / 1000) : 0;
  const route = { protocol, stage, pacing, passes, holdMs, focus, fixedFocusMm, ...speed };
  return {
    ...findings,
    ...route,
    kind: 'imaging',
    direction,
    trigger,
    tdi,
    frames: shape[0] * shape[1],
    focusMapShape: shape,
    fieldMm: turned(fieldOfViewMm(protocol), direction),
    cameraTurn: cameraTurnFor(direction),
    durationS: approachS(route) + (yield* routeS(route, direction, io)),
    warnings,
  };
}

/**
 * Leaves out the focus and the trip to the start: the direction decides how the camera is turned and what a focus
 * map means, so it must not change with either.
 */
function* fasterDirection(request: Request): Sliced<Direction> {
  const unfocused = {
    ...request,
    fixedFocusMm: undefined,
    protocol: { ...request.protocol, focus: undefined },
  };
  function* timeS(direction: Direction): Sliced<number> {
    try {
      return yield* routeS(yield* planAlong(direction, unfocused), direction, request.io);
    } catch (error) {
      if (hasCode(error, 'out-of-range')) return Infinity;
      throw error;
    }
  }
  const [alongXS, alongYS] = [yield* timeS('x'), yield* timeS('y')];
  return alongYS < alongXS - 1e-9 ? 'y' : 'x';
}

/** The PC cannot set a speed for one line, so a chosen speed becomes the axes' own for the scan. */
function slowedStage(stage: StageModel, chosenMmPerS: number | undefined): StageModel {
  const slowed = (axis: StageModel['x']): StageModel['x'] => ({
    ...axis,
    speedMmPerS: Math.min(axis.speedMmPerS, chosenMmPerS || Infinity),
  });
  return { ...stage, x: slowed(stage.x), y: slowed(stage.y) };
}

export function* planImaging(
  protocol: ImagingProtocol,
  sample: Sample,
  stage: StageModel,
  io: IoModel,
  fixedFocusMm: number | undefined,
): Sliced<ImagingPlan> {
  const { mode, trigger = DEFAULT_TRIGGER } = protocol;
  const pacing = stage.streams && trigger.benchOutput === undefined ? 'stream' : 'pc';
  if (pacing === 'pc' && mode !== 'area') {
    const cause = stage.streams
      ? 'it cannot trigger the camera through an output of the bench'
      : 'this stage has none: X and Y must be on one device that has streams';
    throw new BenchlineError(
      'unsupported',
      `${mode === 'tdi' ? 'TDI' : 'Continuous'} mode runs on the stage's own streams and triggers, and ${cause}. Use area mode.`,
    );
  }
  if (mode === 'tdi' && trigger.cameraOutput === trigger.directionOutput) {
    refuse(
      `The camera trigger and the direction signal are both on output ${trigger.cameraOutput}. Give each its own.`,
    );
  }
  const streamed: Request = { protocol, sample, io, fixedFocusMm, stage, pacing: 'stream' };
  const paced: Request = { ...streamed, stage: slowedStage(stage, protocol.speedMmPerS), pacing: 'pc' };
  const request = pacing === 'pc' ? paced : streamed;
  const plan = yield* planAlong(protocol.direction ?? (yield* fasterDirection(request)), request);
  const needsPc = pacing === 'stream' && mode === 'area' && hasDetoursWithinPasses(plan);
  return needsPc ? yield* planAlong(plan.direction, paced) : plan;
}
