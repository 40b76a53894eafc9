import {
  abortError,
  BenchlineError,
  errorOf,
  hasCode,
  isInputFault,
  throwIfAborted,
  toFault,
  type Fault,
} from '../../shared/errors';
import type { ScanPlan } from '../../shared/scan/plan';
import { mayBecome, type ScanPhase, type ScanState, type SiteReading } from '../../shared/scan/state';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { onAbort, type Cancel } from '../clock';
import { Emitter } from '../emitter';
import { outcomeOf, type RunWriter } from '../runs/writer';
import type { Job, JobContext } from './job';
import { abortWith } from './linked-abort';
import { scanLines } from './resources';
import type { SetUp } from './set-up';

const TICK_MS = 1000;

interface ScanParts {
  bench: Bench;
  plan: ScanPlan;
  job: Job;
  setUp: SetUp;
  activity: Activity;
  run: RunWriter | undefined;
  signal: AbortSignal | undefined;
  pausesOnFault: boolean;
  /** Called last, however the scan ends. */
  release(): void;
}

/** A fault that the user can mend while the scan waits. */
function isRecoverable(fault: Fault): boolean {
  return (
    !isInputFault(fault) && !['internal', 'unsupported', 'disk-full', 'file-failed'].includes(fault.code)
  );
}

/**
 * A scan that has started. It owns the phases, the pauses and the clean-up, and leaves moving and reading to its `Job`.
 * `startScan` makes one for the window, the command line, a sequence or the library.
 */
export class Scan {
  readonly changed = new Emitter<ScanState>();
  readonly read = new Emitter<SiteReading>();
  /** Resolves once everything is stopped, put back and stored. It never rejects: see `phase` and `fault`. */
  readonly done: Promise<ScanState>;
  readonly plan: ScanPlan;
  readonly run: RunWriter | undefined;
  readonly #parts: ScanParts;
  readonly #stop = new AbortController();
  readonly #waiters = new Emitter();
  #state: ScanState;

  constructor(parts: ScanParts) {
    const { job, plan, run } = parts;
    this.#parts = parts;
    this.plan = plan;
    this.run = run;
    this.#state = {
      phase: 'preparing',
      done: job.done,
      total: job.total,
      cycle: job.cycle,
      leftS: job.leftS(),
      problems: [],
    };
    this.done = this.#runToEnd();
  }

  get state(): ScanState {
    return this.#state;
  }

  get runId(): number | undefined {
    return this.run?.id;
  }

  /** Takes effect once the well or frame in hand is stored. Harmless when there is nothing to pause. */
  pause(): void {
    if (!mayBecome(this.#state.phase, 'pausing')) return;
    this.#update({ phase: 'pausing' });
  }

  /**
   * Goes on from the first well or frame that is not done. Rejects, and stays paused, while a device is still
   * missing, or when an axis has lost its reference and `home` is not given.
   */
  async resume({ home = false } = {}): Promise<void> {
    if (this.#state.phase === 'pausing') await this.#until(() => this.#state.phase !== 'pausing');
    if (this.#state.phase !== 'paused') return;
    try {
      await this.#parts.setUp.check(home, this.#stop.signal);
    } catch (error) {
      if (this.#state.phase === 'paused') this.#update({ fault: toFault(error) });
      throw error;
    }
    if (this.#state.phase !== 'paused') return;
    this.run?.addEvent('resume', 'Resumed.');
    this.#update({ phase: 'preparing', fault: undefined });
  }

  abort(): void {
    this.#stop.abort(new BenchlineError('aborted', 'The scan was aborted.'));
  }

  #update(change: Partial<ScanState>): void {
    const from = this.#state.phase;
    const to = change.phase;
    if (to && !mayBecome(from, to))
      throw new BenchlineError('internal', `A scan cannot go from ${from} to ${to}.`);
    const { job } = this.#parts;
    this.#state = { ...this.#state, done: job.done, cycle: job.cycle, leftS: job.leftS(), ...change };
    this.#waiters.emit();
    try {
      this.changed.emit(this.#state);
    } catch (error) {
      // A listener's mistake ends the scan, but must not skip its clean-up.
      this.#stop.abort(errorOf(toFault(error)));
    }
  }

  /** A pause that has been asked for is not to be overwritten. */
  #enter(phase: ScanPhase): void {
    if (this.#state.phase !== 'pausing') this.#update({ phase });
  }

  #until(isOver: () => boolean, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const look = (): void => {
        if (!signal?.aborted && !isOver()) return;
        for (const cancel of cancels) cancel();
        if (signal?.aborted) reject(abortError(signal));
        else resolve();
      };
      const cancels = [this.#waiters.on(look), onAbort(signal, look)];
      look();
    });
  }

  async #runToEnd(): Promise<ScanState> {
    const { job, setUp, activity, run, signal, release } = this.#parts;
    const unlink = abortWith(this.#stop, [activity.signal, run?.signal, signal]);
    let fault: Fault | undefined;
    try {
      // Lets the caller subscribe first.
      await Promise.resolve();
      do await this.#workThenPause();
      while (job.done < job.total);
    } catch (error) {
      fault = toFault(this.#stop.signal.aborted ? abortError(this.#stop.signal) : error);
    }
    this.#update({ phase: 'ending', fault });
    const problems = [...this.#state.problems, ...(await setUp.undo(fault ? undefined : this.#stop.signal))];
    for (const text of problems) run?.addEvent('device', text);
    const outcome = fault ? outcomeOf(errorOf(fault)) : { status: 'completed' as const };
    const { status } = run?.finish(outcome) ?? outcome;
    if (run?.signal.aborted) fault = toFault(run.signal.reason);
    unlink();
    release();
    this.#update({ phase: status, fault, problems, leftS: 0 });
    return this.#state;
  }

  async #workThenPause(): Promise<void> {
    const { job, setUp, run, pausesOnFault } = this.#parts;
    const fault = await this.#work();
    throwIfAborted(this.#stop.signal);
    if (fault && !(pausesOnFault && isRecoverable(fault))) throw errorOf(fault);
    if (fault) await setUp.switchOutputOff();
    // A fault during the last frame leaves nothing to resume, but may have spoiled that frame.
    if (job.done === job.total) return this.#update({ problems: fault ? [fault.message] : [] });
    run?.addEvent('pause', fault ? `Paused. ${fault.message}` : 'Paused.');
    this.#update({ phase: 'paused', fault });
    await this.#until(() => this.#state.phase !== 'paused', this.#stop.signal);
  }

  /** From a start or a resume to the next pause or the end. Resolves with the fault that ended it, if one did. */
  async #work(): Promise<Fault | undefined> {
    const { bench, plan, job, setUp, activity, run } = this.#parts;
    const controller = new AbortController();
    const { signal } = controller;
    const used = scanLines(bench.config, plan.protocol);
    const isDown = (name: string): boolean =>
      bench.lines.some(({ state }) => state.name === name && state.status !== 'open');
    const watch = bench.watchOutputs(activity);
    const cancels = [
      abortWith(controller, [this.#stop.signal, watch.signal]),
      () => watch.close(),
      // A line comes back by itself, but whoever pulled the cable may have moved the plate too.
      bench.events.on(({ kind, text, subject = '' }) => {
        if (kind === 'gap' && used.includes(subject) && isDown(subject))
          controller.abort(new BenchlineError('line-closed', text, { line: subject }));
      }),
    ];
    const context: JobContext = {
      bench,
      activity,
      signal,
      run,
      pauseRequested: () => this.#state.phase === 'pausing',
      confirmOutputs: () => watch.confirm(),
      waitUntil: (dueMs) => this.#waitUntil(dueMs, signal),
      advanced: (stageMm = this.#state.stageMm, reading = undefined) => {
        if (reading) this.read.emit(reading);
        this.#update({ stageMm });
      },
    };
    try {
      await setUp.apply(signal);
      this.#enter('running');
      await job.work(context);
      return undefined;
    } catch (error) {
      const isCausedByAbort = signal.aborted && hasCode(error, 'aborted', 'move-interrupted');
      return toFault(isCausedByAbort ? abortError(signal) : error);
    } finally {
      for (const cancel of cancels) cancel();
    }
  }

  async #waitUntil(dueMs: number, signal: AbortSignal): Promise<void> {
    const { clock } = this.#parts.bench;
    let cancel: Cancel = () => undefined;
    let isDue = false;
    const tick = (): void => {
      const leftMs = dueMs - clock.nowMs();
      if (leftMs > 0) cancel = clock.after(Math.min(leftMs, TICK_MS), tick);
      isDue = leftMs <= 0;
      this.#update({});
    };
    this.#enter('waiting');
    tick();
    await this.#until(() => isDue || this.#state.phase === 'pausing', signal).finally(() => cancel());
    this.#enter('running');
  }
}
