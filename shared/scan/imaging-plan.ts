import { BenchlineError, hasCode } from '../errors';
import { SLICE_SIZE, type Sliced } from '../sliced';
import { Extent } from './extent';
import { focusMoveS, focusWarnings, planFocus } from './focus';
import { framePoint, multiLegStepS, placeOf, type Route } from './frames';
import { chooseSpeed, pitchWarnings, tdiPulses } from './imaging-speed';
import { approachS, routeS } from './imaging-time';
import { cameraTurnFor, fieldOfViewMm, layPassesSliced, turned } from './passes';
import type { Direction, ImagingPlan, IoModel, Pass, PlanFocus, StageModel, TdiPulses } from './plan';
import { DEFAULT_TRIGGER, type ImagingProtocol } from './protocol';
import { addRunUp, inWholePulses } from './run-up';
import { refuse, type Sample } from './sample';
import { siteGrid } from './site-grid';

interface Request {
  protocol: ImagingProtocol;
  sample: Sample;
  stage: StageModel;
  io: IoModel;
  pacing: ImagingPlan['pacing'];
  fixedFocusMm: number | undefined;
}

/** Checks every frame against the limits, and gives the longest focus move within a pass. */
function* checkFrames(
  { stage, fixedFocusMm }: Request,
  passes: readonly Pass[],
  focus: PlanFocus | undefined,
  extent: Extent,
): Sliced<number> {
  let longestS = 0;
  let checked = 0;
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

/** A stream moves straight from frame to frame, so it cannot lower the focus or turn back between them. */
function needsLegsWithinPasses(route: Route): boolean {
  const [pass] = route.passes;
  if (!pass || pass.frames < 2) return false;
  if (route.stage.focus?.approachMm !== undefined && route.focus) return true;
  const [from, to] = [framePoint(route, pass, 0, 0), framePoint(route, pass, 0, 1)];
  // Whatever the focus is at this one step, it may be above the travel height at another.
  const highestMm = route.stage.focus?.travelMm[1];
  return multiLegStepS(route, placeOf(from), placeOf(to), highestMm, highestMm) !== undefined;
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
  const needsPc = pacing === 'stream' && mode === 'area' && needsLegsWithinPasses(plan);
  return needsPc ? yield* planAlong(plan.direction, paced) : plan;
}
