import { BenchlineError } from '../../shared/errors';
import { add, subtract, type Xy } from '../../shared/plate/xy';
import { endOfStream, framesOf } from '../../shared/scan/frames';
import type { Frame, ImagingPlan } from '../../shared/scan/plan';
import { labelsByWell } from '../../shared/scan/sample';
import { hasTravelRules } from '../../shared/scan/travel';
import { sleep } from '../clock';
import { cameraSwitch } from './camera-switch';
import { runStreamed } from './imaging-stage';
import type { Job, JobContext } from './job';
import { standAt } from './stand';

/** Triggers a camera at each frame, and keeps a row for each frame that was triggered. */
export class ImagingJob implements Job {
  readonly total: number;
  readonly cycle = 1;
  done = 0;
  readonly #frames: Iterator<Frame, void>;
  readonly #labels: Map<string, string[]>;
  #next: Frame | undefined;

  constructor(private readonly plan: ImagingPlan) {
    this.total = plan.frames;
    this.#frames = framesOf(plan);
    this.#labels = labelsByWell(plan.protocol);
    this.#next = this.#frames.next().value ?? undefined;
  }

  leftS(): number {
    return this.plan.durationS * (1 - this.done / this.total);
  }

  async work(context: JobContext): Promise<void> {
    while (this.#next && !context.pauseRequested()) {
      if (this.plan.pacing === 'pc') await this.#shoot(context, this.#next);
      else await this.#stream(context, this.#next);
    }
  }

  /** A stream goes in straight lines, so the PC makes each trip that needs the travel height or a one-way approach. */
  async #stream(context: JobContext, first: Frame): Promise<void> {
    const { bench, signal, pauseRequested } = context;
    const { plan } = this;
    const pass = plan.passes[first.pass];
    let passes = plan.passes;
    if (pass && (hasTravelRules(plan.stage) || plan.fixedFocusMm !== undefined)) {
      const [xMm, yMm] = add([first.xMm, first.yMm], subtract(pass.startMm, pass.firstMm));
      // The bench has not followed the stream's moves.
      for (const axis of [plan.stage.x, plan.stage.y, plan.stage.focus])
        if (axis) bench.axes.get(axis.name).doubt();
      await standAt(context, plan.stage, { xMm, yMm, focusMm: first.focusMm ?? plan.fixedFocusMm });
      passes = passes.slice(0, endOfStream(plan, first.pass));
    }
    const onProgress = (done: number, stageMm?: Xy): void => {
      while (this.done < done && this.#next) this.#store(context, this.#next);
      context.advanced(stageMm);
    };
    await runStreamed(
      bench,
      { ...plan, passes },
      { signal, firstFrame: this.done, pauseRequested, onProgress },
    );
    if (this.#next !== first || pauseRequested()) return;
    throw new BenchlineError('internal', `The stage ended its stream before frame ${first.index + 1}.`);
  }

  async #shoot(context: JobContext, frame: Frame): Promise<void> {
    const { bench, activity, signal } = context;
    const setCamera = await cameraSwitch(bench, this.plan.trigger, activity);
    const { stageMm, confirm } = await standAt(context, this.plan.stage, {
      ...frame,
      focusMm: frame.focusMm ?? this.plan.fixedFocusMm,
    });
    if (frame.waitMs > 0) {
      await sleep(bench.clock, frame.waitMs, signal);
      await confirm();
    }
    let problem: string | undefined = 'The scan was interrupted during this exposure';
    try {
      await setCamera(true);
      // The camera has the picture now. Taking it again would put every later file under the wrong number.
      try {
        await Promise.all([sleep(bench.clock, this.plan.holdMs, signal), setCamera(false)]);
        await confirm();
        problem = undefined;
      } finally {
        this.#store(context, frame, problem);
        context.advanced(stageMm);
      }
    } catch (error) {
      await setCamera(false).catch(() => undefined);
      throw error;
    }
  }

  #store({ run }: JobContext, { index, pass, well, site, xMm, yMm, focusMm }: Frame, note?: string): void {
    const place = {
      frame: index + 1,
      pass: pass + 1,
      well,
      site,
      xMm,
      yMm,
      zMm: focusMm ?? this.plan.fixedFocusMm,
    };
    // A store that has failed has aborted the scan already, and must not break into the disarming.
    if (run && !run.signal.aborted)
      run.addRow({ ...place, labels: this.#labels.get(well ?? ''), readings: [], note });
    this.done++;
    this.#next = this.#frames.next().value ?? undefined;
  }
}
