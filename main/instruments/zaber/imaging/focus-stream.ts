import { BenchlineError } from '../../../../shared/errors';
import type { ImagingPlan } from '../../../../shared/scan/plan';
import { sleep } from '../../../clock';
import type { AsciiAxis } from '../ascii/axis';
import { takenOver } from '../ascii/errors';
import { triggerCondition } from '../ascii/trigger';
import { EdgeCounter } from './edge-counter';
import { driveActions } from './path';
import { unsupported } from './rig';
import type { StreamSession } from './stream-session';

const POLL_MS = 10;
/** For the last exposure signal to end and the focus to come to rest, beyond the exposure itself. */
const LAST_FRAME_MS = 5000;

/** The focus device's side of a scan. It counts exposure signals, since a missed one would shift every later focus. */
export class FocusStream {
  #exposures: EdgeCounter | undefined;

  constructor(
    readonly session: StreamSession,
    readonly axis: AsciiAxis,
    private readonly plan: ImagingPlan,
  ) {}

  /** Before anything moves. */
  async checkWiring(): Promise<void> {
    const { exposureInput, exposureActive, pullUpOutput } = this.plan.trigger;
    if (pullUpOutput !== undefined) await this.#pullUp(pullUpOutput);
    const high = await this.session.target.device.io.digitalInput(exposureInput, {
      signal: this.session.signal,
    });
    if (high === (exposureActive === 'high'))
      throw this.#miswired('shows an exposure while the camera is idle');
  }

  async start(focusMm: number | undefined, frames: number): Promise<void> {
    const { session, axis, plan } = this;
    const { exposureInput, exposureActive } = plan.trigger;
    if (focusMm !== undefined) await axis.moveAbsolute(focusMm, { signal: session.signal });
    const [trigger] = await session.open();
    if (plan.stage.focus) await session.play(driveActions(plan.stage.focus, 1 / axis.microstep));
    const counter = new EdgeCounter(session, trigger);
    await counter.start(triggerCondition.level('di', exposureInput, exposureActive === 'high'), frames);
    this.#exposures = counter;
  }

  /** `triggered` was counted a moment ago. The camera may not have begun the last of those exposures yet. */
  async poll(triggered: number, queued: number): Promise<boolean> {
    const { session } = this;
    if (!this.#exposures) return false;
    const busy = await session.isBusy(await this.#exposures.read(session.signal));
    const seen = this.#exposures.count;
    if (seen < triggered - 1 || seen > queued + 1) throw this.#miscounted(triggered);
    if (!busy && seen < queued) throw takenOver(session.label);
    return busy;
  }

  async finish(triggered: number): Promise<void> {
    const { clock, signal } = this.session;
    const deadlineMs = clock.nowMs() + this.plan.protocol.exposureUs / 1000 + LAST_FRAME_MS;
    while (await this.poll(triggered, triggered)) {
      if (clock.nowMs() > deadlineMs) throw this.#miscounted(triggered);
      await sleep(clock, POLL_MS, signal);
    }
    if (this.#exposures?.count !== triggered) throw this.#miscounted(triggered);
  }

  /** Put back last, when nothing counts edges any more. */
  async #pullUp(output: number): Promise<void> {
    const { session } = this;
    const { signal } = session;
    const { io } = session.target.device;
    if (output > (await io.counts({ signal })).digitalOutputs)
      unsupported(
        `${session.label} has no output ${output} for the pull-up. Change it under Trigger wiring.`,
      );
    if (await io.digitalOutput(output, { signal })) return;
    session.onClose(() => io.setDigitalOutput(output, false));
    await io.setDigitalOutput(output, true, { signal });
  }

  #miscounted(triggered: number): BenchlineError {
    return this.#miswired(
      `saw ${this.#exposures?.count ?? 0} exposures for ${triggered} triggers, so the latest frames may be missing or out of focus`,
    );
  }

  #miswired(what: string): BenchlineError {
    const device = this.session.label;
    const message =
      `Input ${this.plan.trigger.exposureInput} of ${device} ${what}. ` +
      "Check that the camera is waiting for triggers, and its exposure signal's wire and polarity." +
      (this.plan.trigger.pullUpOutput === undefined
        ? ' If an output of the focus device pulls that signal up, choose it under Trigger wiring.'
        : '');
    return new BenchlineError('device-fault', message, { device });
  }
}
