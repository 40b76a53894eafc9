import { distance, type Xy } from '../../../../shared/plate/xy';
import { stepDrive } from '../../../../shared/scan/frames';
import type { Frame, ImagingPlan } from '../../../../shared/scan/plan';
import { soonestStopS } from '../../../../shared/scan/trapezoid';
import { sleep } from '../../../clock';
import type { ImagingOptions } from '../../motion/imaging';
import { takenOver } from '../ascii/errors';
import { setOutputText } from '../ascii/io';
import { streamAction } from '../ascii/stream';
import type { MotionAxis } from '../../motion/axis';
import { framesFrom, passOf } from './blocks';
import { PathWriter } from './path';
import { toMm, toNative, type Stage } from './rig';
import { disarmAfter, type StreamSession } from './stream-session';
import { TdiPulses, type Strip } from './tdi-pulses';

const POLL_MS = 50;
/** A poll that comes a hair early costs a whole exchange. */
const MARGIN_MS = 0.5;

interface Parts {
  plan: ImagingPlan;
  stage: Stage;
  session: StreamSession;
  focus: MotionAxis | undefined;
  options: ImagingOptions;
  note(text: string): void;
}

/** One sweep for each pass. The PC arms the next while the stage steps over, and no sweep starts unarmed. */
export class TdiScan {
  readonly #along: 0 | 1;
  #done: number;
  /** The pass whose pulses are armed. */
  #sweeping: Frame | undefined;

  constructor(private readonly parts: Parts) {
    this.#along = parts.plan.direction === 'x' ? 0 : 1;
    this.#done = parts.options.firstFrame;
  }

  run(first: Frame): Promise<void> {
    return disarmAfter([this.parts.session], () => this.#scan(first));
  }

  async #scan(first: Frame): Promise<void> {
    const { plan, stage, session, focus, options, note } = this.parts;
    const { directionOutput } = plan.trigger;
    const axis = stage.axes[this.#along];
    const halfPitch = Math.max(1, axis.scale.toNative((plan.tdi?.pulsePitchUm ?? 0) / 2000));
    const pulses = await TdiPulses.claim(
      { session, axis: axis.number, halfPitch, wiring: plan.trigger },
      this.#strip(first),
    );
    if (!pulses.gated)
      note(
        `${session.label} cannot start its pulses in motion, so each pass starts from rest and its first lines are exposed longer.`,
      );
    let finished = false;
    session.onClose(async () => finished || stage.device.io.setDigitalOutput(directionOutput, false));
    session.onClose(async () => {
      if (this.#sweeping && (await pulses.complete())) options.onProgress(this.#sweeping.index + 1);
    });
    const [x = 0, y = 0] = (await session.locate()).positions;
    const path = new PathWriter(stage, [x, y], 'absolute');
    let restsAt = path.at;
    const sweep = { ...plan.stage[plan.direction], speedMmPerS: plan.speedMmPerS };

    for (const frame of framesFrom(plan, first.index)) {
      if (options.pauseRequested()) break;
      const pass = passOf(plan, frame);
      const startMm = pulses.gated ? pass.startMm : pass.firstMm;
      const sweepEnd = restsAt;
      const { from, to } = this.#strip(frame);
      await session.play([
        ...path.lineTo(startMm, stepDrive(plan, path.atMm, startMm)),
        setOutputText(directionOutput, to > from),
        ...(frame.waitMs > 0 ? [streamAction.wait(frame.waitMs)] : []),
      ]);
      restsAt = path.at;
      const line = path.lineTo(pass.endMm, sweep);
      // Its speed can be queued now, which leaves less to send between the sweeps.
      await session.play(line.slice(0, -1));
      if (!this.#sweeping) await pulses.define();
      // In a snake the sweeping axis is already at rest while the other steps over.
      if (this.#sweeping || restsAt !== sweepEnd)
        await this.#reach(restsAt, sweepEnd[this.#along] === restsAt[this.#along]);
      await Promise.all([this.#endPass(pulses), pulses.aim({ from, to })]);
      if (options.pauseRequested()) break;
      if (frame.focusMm !== undefined) await focus?.moveAbsolute(frame.focusMm, { signal: session.signal });
      const firstEdge = await pulses.arm({ from, to });
      this.#sweeping = frame;
      await session.play([...firstEdge, ...line.slice(-1)]);
      restsAt = path.at;
    }
    await session.play([setOutputText(directionOutput, false)]);
    await this.#reach(restsAt, false);
    await this.#endPass(pulses);
    finished = true;
  }

  #strip(frame: Frame): Strip {
    const { plan, stage } = this.parts;
    const { firstMm, lastMm } = passOf(plan, frame);
    return { from: toNative(stage, firstMm)[this.#along], to: toNative(stage, lastMm)[this.#along] };
  }

  async #endPass(pulses: TdiPulses): Promise<void> {
    const frame = this.#sweeping;
    if (!frame) return;
    await pulses.confirm(frame.pass);
    this.#done = frame.index + 1;
    this.#sweeping = undefined;
    this.parts.options.onProgress(this.#done);
  }

  /** Waits until the stage is at rest at `target`, or with `alongOnly` until the sweeping axis is. */
  async #reach(target: Xy, alongOnly: boolean): Promise<void> {
    const { plan, stage, session, options } = this.parts;
    const deadlineMs = session.clock.nowMs() + 2000 * plan.durationS + 10_000;
    for (;;) {
      const askedMs = session.clock.nowMs();
      const { positions, busy } = await session.locate();
      const at: Xy = [positions[0] ?? 0, positions[1] ?? 0];
      options.onProgress(this.#done, toMm(stage, at));
      const left = Math.abs(at[this.#along] - target[this.#along]);
      if (busy ? alongOnly && left === 0 : distance(at, target) <= 2) return;
      if (!busy || session.clock.nowMs() > deadlineMs) throw takenOver(session.label);
      // The next poll takes as long to get there as this one did.
      const leftMm = left * stage.axes[this.#along].microstep;
      const dueMs = askedMs + 1000 * soonestStopS(leftMm, plan.stage[plan.direction]) + MARGIN_MS;
      const waitMs = dueMs - session.clock.nowMs();
      if (waitMs > 2 * POLL_MS) await sleep(session.clock, POLL_MS, session.signal);
      else if (waitMs > 0) await sleep(session.clock, waitMs, session.signal, true);
    }
  }
}
