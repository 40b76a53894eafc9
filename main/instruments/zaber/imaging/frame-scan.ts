import { BenchlineError, toFault } from '../../../../shared/errors';
import { clamp } from '../../../../shared/numbers';
import { distance, type Xy } from '../../../../shared/plate/xy';
import { stepDrive } from '../../../../shared/scan/frames';
import type { Frame, ImagingPlan } from '../../../../shared/scan/plan';
import { sleep } from '../../../clock';
import type { ImagingOptions } from '../../motion/imaging';
import { takenOver } from '../ascii/errors';
import { streamAction } from '../ascii/stream';
import { triggerCondition } from '../ascii/trigger';
import { blocksOf, LEAD_MS, scriptFor, startFor, totalMs, type Shot } from './blocks';
import { BufferStore } from './buffer-store';
import { EdgeCounter } from './edge-counter';
import type { FocusStream } from './focus-stream';
import { PathWriter } from './path';
import { toMm, type Stage } from './rig';
import { disarmAfter, type StreamSession } from './stream-session';

const POLL_MS = 50;
const QUICKEST_POLL_MS = 5;

interface Parts {
  plan: ImagingPlan;
  stage: Stage;
  session: StreamSession;
  focus: FocusStream | undefined;
  options: ImagingOptions;
  note(text: string): void;
}

/** An area or continuous scan. The PC hands over blocks of frames ahead of time, and the stage times each frame. */
export class FrameScan {
  readonly #stageStore: BufferStore;
  readonly #focusStore: BufferStore | undefined;
  /** Queued on the stage and not yet known to be triggered. */
  #pending: Shot[] = [];
  #queued = 0;
  #triggers: EdgeCounter | undefined;
  #polledAtMs = -Infinity;
  #at: Xy = [0, 0];
  /** The frame after the last that may have reached the stage. */
  #offeredTo = 0;
  /** Frames that may have been triggered since the last count that could be read. */
  #inDoubt = 0;

  constructor(private readonly parts: Parts) {
    const { session, focus, note } = parts;
    this.#stageStore = new BufferStore(session, note);
    this.#focusStore = focus && new BufferStore(focus.session, note);
    for (const each of this.#sessions) each.whileFull = () => this.#pollIfDue();
  }

  async run(first: Frame): Promise<void> {
    try {
      await disarmAfter(this.#sessions, () => this.#scan(first));
    } catch (error) {
      if (this.#inDoubt <= 0) throw error;
      const { code, message, details } = toFault(error);
      const doubt = `The camera may have taken up to ${this.#inDoubt} frames after frame ${this.#done}: delete those before you resume.`;
      throw new BenchlineError(code, `${message} ${doubt}`, details, { cause: error });
    }
  }

  get #sessions(): StreamSession[] {
    return [this.parts.session, ...(this.parts.focus ? [this.parts.focus.session] : [])];
  }

  get #done(): number {
    return this.parts.options.firstFrame + (this.#triggers?.count ?? 0);
  }

  async #scan(first: Frame): Promise<void> {
    const { plan, stage, session, focus, options } = this.parts;
    await focus?.checkWiring();
    const [trigger] = await session.open();
    const [x = 0, y = 0] = (await session.locate()).positions;
    const approach = new PathWriter(stage, [x, y], 'absolute');
    const startMm = startFor(plan, first);
    await session.play(approach.lineTo(startMm, stepDrive(plan, approach.atMm, startMm)));
    await this.#startCounting(new EdgeCounter(session, trigger));
    await focus?.start(first.focusMm, plan.frames);

    const script = scriptFor(plan, stage, first, focus?.axis);
    let endsAt = script.path.at;
    for (const block of blocksOf(script, first.index)) {
      if (options.pauseRequested() || !(await this.#queueBlock(block))) break;
      endsAt = block.at(-1)?.endsAt ?? endsAt;
    }
    await this.#waitWhile((busy) => busy || this.#pending.length > 0);
    if (distance(this.#at, endsAt) > 2) throw takenOver(session.label);
    await focus?.finish(this.#queued);
  }

  async #startCounting(counter: EdgeCounter): Promise<void> {
    const { plan, stage, session, options } = this.parts;
    const lower = (): Promise<void> => stage.device.io.setDigitalOutput(plan.trigger.cameraOutput, false);
    await lower();
    await counter.start(triggerCondition.level('do', plan.trigger.cameraOutput, true), plan.frames);
    this.#triggers = counter;
    // After a failure the stage has been halted by now, so this count is final.
    session.onClose(async () => {
      this.#inDoubt = this.#offeredTo - this.#done;
      await lower();
      if (this.#inDoubt <= 0) return;
      await counter.read();
      this.#inDoubt = 0;
      options.onProgress(this.#done);
    });
  }

  /** False when a pause came first. */
  async #queueBlock(block: Shot[]): Promise<boolean> {
    const { session, focus, options } = this.parts;
    const hold = (store: BufferStore, part: 'stage' | 'focus'): Promise<number | undefined> =>
      store.hold(
        block.flatMap((shot) => shot[part]),
        block.at(-1)?.index ?? 0,
        this.#done,
      );
    const focusBuffer = this.#focusStore && (await hold(this.#focusStore, 'focus'));
    // The stage must never be ahead of the focus, so when that is fed frame by frame, so is the stage.
    const stageBuffer =
      focus && focusBuffer === undefined ? undefined : await hold(this.#stageStore, 'stage');
    if (this.#leftMs > LEAD_MS) await this.#waitWhile(() => this.#leftMs > LEAD_MS, LEAD_MS);
    else if (this.#queued > 0) await this.#pollIfDue();
    if (options.pauseRequested()) return false;
    this.#offeredTo = options.firstFrame + this.#queued + block.length;
    if (focusBuffer !== undefined) await focus?.session.play([streamAction.call(focusBuffer)]);
    if (stageBuffer !== undefined) await session.play([streamAction.call(stageBuffer)]);
    for (const shot of block) {
      if (focusBuffer === undefined) await focus?.session.play(shot.focus);
      if (stageBuffer === undefined) await session.play(shot.stage);
      this.#pending.push(shot);
      this.#queued++;
    }
    return true;
  }

  get #leftMs(): number {
    return totalMs(this.#pending);
  }

  async #waitWhile(holds: (busy: boolean) => boolean, earlyByMs = 0): Promise<void> {
    const { session, plan } = this.parts;
    const deadlineMs = session.clock.nowMs() + 2 * (this.#leftMs + 1000 * plan.durationS) + 10_000;
    while (holds(await this.#poll())) {
      if (session.clock.nowMs() > deadlineMs) throw takenOver(session.label);
      const soonestMs = this.#leftMs - earlyByMs - (this.#pending[0]?.durationMs ?? 0);
      await sleep(session.clock, clamp(soonestMs, QUICKEST_POLL_MS, POLL_MS), session.signal);
    }
  }

  async #pollIfDue(): Promise<void> {
    if (this.parts.session.clock.nowMs() - this.#polledAtMs >= POLL_MS) await this.#poll();
  }

  /** Reports progress, throws if anything has gone wrong, and tells whether the stage is still busy. */
  async #poll(): Promise<boolean> {
    const { stage, session, focus, options } = this.parts;
    this.#polledAtMs = session.clock.nowMs();
    const { positions, busy } = await session.locate();
    await this.#triggers?.read(session.signal);
    this.#at = [positions[0] ?? 0, positions[1] ?? 0];
    this.#pending = this.#pending.filter(({ index }) => index >= this.#done);
    options.onProgress(this.#done, toMm(stage, this.#at));
    if (!busy && this.#pending.length > 0) throw takenOver(session.label);
    await focus?.poll(this.#done - options.firstFrame, this.#queued);
    return busy;
  }
}
