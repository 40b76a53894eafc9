import { add, distance, scale, subtract, type Xy } from '../../../../shared/plate/xy';
import { framesOf, stepDrive, stepS } from '../../../../shared/scan/frames';
import type { Frame, ImagingPlan, Pass } from '../../../../shared/scan/plan';
import { pulseOutputText, setOutputText } from '../ascii/io';
import { streamAction } from '../ascii/stream';
import type { AsciiAxis } from '../ascii/axis';
import { PathWriter } from './path';
import { toNative, type Stage } from './rig';

/** A pause takes effect between blocks, and a block must fit a buffer. */
const MOST_FRAMES = 32;
const LONGEST_BLOCK_MS = 4000;
/** Storing one action at 115200 baud, and opening and closing a block's buffers. */
const ACTION_MS = 6;
const BLOCK_MS = 60;
/** Those of a block that cannot share a round trip. */
const BLOCK_EXCHANGES = 7;
const PULSE_MS = 1;
/** The next block is queued when this little of the present one is left, so that a pause need not wait for it. */
export const LEAD_MS = 300;

/** What the stage and the focus device do for one frame. */
export interface Shot {
  index: number;
  stage: string[];
  focus: string[];
  /** Roughly, from the trigger before. */
  durationMs: number;
  /** Where the stage's actions leave it, in microsteps. */
  endsAt: Xy;
  endsPass: boolean;
}

export interface Script {
  plan: ImagingPlan;
  path: PathWriter;
  canPulse: boolean;
  /** What the adapter adds to an exchange. */
  delayMs: number;
  focus: AsciiAxis | undefined;
}

const placeOf = ({ xMm, yMm }: Frame): Xy => [xMm, yMm];

export function passOf(plan: ImagingPlan, frame: Frame): Pass {
  const pass = plan.passes[frame.pass];
  if (!pass) throw new RangeError(`The plan has no pass ${frame.pass}.`);
  return pass;
}

export function* framesFrom(plan: ImagingPlan, firstFrame: number): Generator<Frame, undefined> {
  for (const frame of framesOf(plan)) if (frame.index >= firstFrame) yield frame;
}

/** Where the stage stands before this frame when it is the first: in the middle of a sweep, a run-up behind it. */
export function startFor(plan: ImagingPlan, frame: Frame): Xy {
  const { startMm, firstMm } = passOf(plan, frame);
  return add(placeOf(frame), subtract(startMm, firstMm));
}

/** With the path at `startFor` the first frame. */
export function scriptFor(
  plan: ImagingPlan,
  stage: Stage,
  first: Frame,
  focus: AsciiAxis | undefined,
): Script {
  const { io, channel } = stage.device;
  const path = new PathWriter(stage, toNative(stage, startFor(plan, first)), 'relative');
  return { plan, path, canPulse: io.canPulse, delayMs: channel.link.delayMs, focus };
}

function stand(waitMs: number): string[] {
  return waitMs > 0 ? [streamAction.wait(waitMs)] : [];
}

function stopAndShoot({ plan, path }: Script, frame: Frame): Pick<Shot, 'stage' | 'durationMs'> {
  const fromMm = path.atMm;
  const output = plan.trigger.cameraOutput;
  const stage = [
    ...path.lineTo(placeOf(frame), stepDrive(plan, fromMm, placeOf(frame))),
    ...stand(frame.waitMs),
    setOutputText(output, true),
    ...stand(Math.max(PULSE_MS, plan.holdMs)),
    setOutputText(output, false),
  ];
  return { stage, durationMs: 1000 * stepS(plan, fromMm, placeOf(frame)) + frame.waitMs + plan.holdMs };
}

/** Lines along a pass blend at speed, so each trigger is tied to its place however fast the stage goes. */
function shootInPassing(
  { plan, path, canPulse }: Script,
  frame: Frame,
  previous: Frame | undefined,
  next: Frame | undefined,
): Pick<Shot, 'stage' | 'durationMs'> {
  const { startMm, endMm } = passOf(plan, frame);
  const sweep = { ...plan.stage[plan.direction], speedMmPerS: plan.speedMmPerS };
  const output = plan.trigger.cameraOutput;
  const stage: string[] = [];
  let durationMs = 0;
  if (previous?.pass !== frame.pass) {
    durationMs = frame.waitMs + (previous ? 1000 * stepS(plan, path.atMm, startMm) : 0);
    if (previous) stage.push(...path.lineTo(startMm, stepDrive(plan, path.atMm, startMm)));
    // Without a wait, the step to a pass in the same line would blend into it, and leave the focus less time.
    stage.push(...stand(Math.max(1, frame.waitMs)));
  }
  const fromMm = previous?.pass === frame.pass ? placeOf(previous) : path.atMm;
  durationMs += (1000 * distance(fromMm, placeOf(frame))) / sweep.speedMmPerS;
  stage.push(...path.lineTo(placeOf(frame), sweep));
  const last = next?.pass !== frame.pass;
  const onwardMm = last ? endMm : scale(add(placeOf(frame), placeOf(next)), 0.5);
  const onwardMs = (1000 * distance(placeOf(frame), onwardMm)) / sweep.speedMmPerS;
  // Where the travel ends at the last frame, the stage stands through the exposure instead.
  const runOut = (): string[] => [
    ...path.lineTo(onwardMm, sweep),
    ...stand(last ? Math.ceil(plan.protocol.exposureUs / 1000 - onwardMs - 1e-3) : 0),
  ];
  if (canPulse)
    stage.push(
      pulseOutputText(output, last ? PULSE_MS : Math.max(0.1, Math.min(PULSE_MS, onwardMs))),
      ...(last ? runOut() : []),
    );
  else stage.push(setOutputText(output, true), ...runOut(), setOutputText(output, false));
  return { stage, durationMs };
}

/** The move to the next frame's focus follows this frame's exposure, so it never waits for the PC. */
function refocus({ plan, focus }: Script, frame: Frame, next: Frame | undefined): string[] {
  if (!focus) return [];
  const { exposureInput, exposureActive } = plan.trigger;
  const waits = [true, false].map((exposing) =>
    streamAction.waitForInput(exposureInput, exposing === (exposureActive === 'high')),
  );
  if (next?.focusMm === undefined || next.focusMm === frame.focusMm) return waits;
  return [...waits, streamAction.lineTo([focus.scale.toNative(next.focusMm)])];
}

function* shotsOf(script: Script, firstFrame: number): Generator<Shot> {
  const frames = framesFrom(script.plan, firstFrame);
  const shoot = script.plan.protocol.mode === 'area' ? stopAndShoot : shootInPassing;
  let previous: Frame | undefined;
  for (let frame = frames.next().value; frame;) {
    const next = frames.next().value;
    yield {
      ...shoot(script, frame, previous, next),
      index: frame.index,
      focus: refocus(script, frame, next),
      endsAt: script.path.at,
      endsPass: next?.pass !== frame.pass,
    };
    previous = frame;
    frame = next;
  }
}

const storingMs = ({ stage, focus }: Shot): number => ACTION_MS * (stage.length + focus.length);

export const totalMs = (shots: readonly Shot[], each = (shot: Shot) => shot.durationMs): number =>
  shots.reduce((sum, shot) => sum + each(shot), 0);

/**
 * Cuts an area or continuous scan into blocks, none longer than a pass.
 * Where storing outruns the stage, the first pass starts small, and each block is stored while the one before runs.
 */
export function* blocksOf(script: Script, firstFrame: number): Generator<Shot[]> {
  let block: Shot[] = [];
  let spareMs = 0;
  const blockMs = BLOCK_MS + BLOCK_EXCHANGES * script.delayMs;
  for (const shot of shotsOf(script, firstFrame)) {
    block.push(shot);
    const outruns = block.length > 1 && shot.durationMs > 1.25 * storingMs(shot);
    const due = outruns && totalMs(block, storingMs) + storingMs(shot) + blockMs > spareMs;
    const isFull = block.length >= MOST_FRAMES || totalMs(block) >= LONGEST_BLOCK_MS;
    if (!due && !shot.endsPass && !isFull) continue;
    yield block;
    script.path.startAfresh();
    spareMs = shot.endsPass
      ? Infinity
      : Math.max(0, spareMs - totalMs(block, storingMs) - blockMs) + totalMs(block);
    block = [];
  }
}
