import { abortError, BenchlineError, hasCode, messageOf, throwIfAborted } from '../../shared/errors';
import type { RunOutcome } from '../../shared/runs/records';
import type { Protocol } from '../../shared/scan/protocol';
import { outline } from '../../shared/sequence/outline';
import type { Sequence } from '../../shared/sequence/sequence';
import type { Lap, SequencePhase, SequenceState } from '../../shared/sequence/state';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { onAbort, sleep } from '../clock';
import { Emitter } from '../emitter';
import type { RunStore } from '../runs/store';
import type { RunWriter } from '../runs/writer';
import type { Scan } from '../scan/scan';
import { startScan } from '../scan/start-scan';
import { SequenceReader, type SequenceColumns } from './readings';
import { CheckFailed, StepRunner } from './steps';

const SAFE_RETRY_MS = 500;
const SAFE_PATIENCE_MS = 60_000;

const NEXT_PHASES: Record<SequencePhase, readonly SequencePhase[]> = {
  running: ['pausing', 'paused', 'ending'],
  pausing: ['paused', 'running', 'ending'],
  paused: ['running', 'pausing', 'ending'],
  ending: ['ended'],
  ended: [],
};

export interface SequenceOptions {
  /** Holds before the first step, for stepping through. */
  paused?: boolean;
  /** Whether a scan step that meets a stall waits to be resumed. Without someone watching, it should fail. */
  onScanFault?: 'pause' | 'fail';
  signal?: AbortSignal;
}

export interface SequenceJob extends SequenceOptions {
  bench: Bench;
  store: RunStore;
  sequence: Sequence;
  activity: Activity;
  run: RunWriter;
  columns: SequenceColumns;
  /** Axes to home before the first step. */
  unhomed: string[];
  /** Every input that it reads. */
  inputs: string[];
}

/** A sequence under way. However it ends, its axes stop and its outputs go to their safe states. */
export class SequenceRun {
  readonly changed = new Emitter<SequenceState>();
  readonly run: RunWriter;
  /** Never rejects. */
  readonly done: Promise<RunOutcome>;
  state: SequenceState;
  readonly #stopper = new AbortController();
  #scan: Scan | undefined;
  #answer: ((text: string) => void) | undefined;
  #release: (() => void) | undefined;

  /** Use `startSequence`, which checks first. */
  constructor(private readonly job: SequenceJob) {
    this.run = job.run;
    this.state = { phase: job.paused ? 'pausing' : 'running', laps: [], checks: { passed: 0, failed: 0 } };
    const cancels = [job.activity.signal, job.run.signal, job.signal].map((signal) =>
      onAbort(signal, (error) => this.#stopper.abort(error)),
    );
    // Begins in a later turn, so that the caller can listen from the first step on.
    this.done = sleep(job.bench.clock, 0)
      .then(() => this.#perform())
      .finally(() => cancels.forEach((cancel) => cancel()));
  }

  /** Holds before the next step. Outputs stay as they are. */
  pause(): void {
    if (this.state.phase === 'running') this.#become('pausing');
    this.#scan?.pause();
  }

  /** Rejects when a paused scan cannot go on, as with a stage that must be homed first. */
  resume({ home = false } = {}): Promise<void> {
    return this.#goOn('running', home);
  }

  /** Does the next step, and holds again. */
  step(): Promise<void> {
    return this.#goOn('pausing', false);
  }

  answer(text: string): void {
    this.#answer?.(text);
  }

  abort(reason = 'The sequence was aborted.'): Promise<RunOutcome> {
    this.#stopper.abort(new BenchlineError('aborted', reason));
    return this.done;
  }

  async #goOn(phase: 'running' | 'pausing', home: boolean): Promise<void> {
    if (this.#scan?.state.phase === 'paused' || this.#scan?.state.phase === 'pausing')
      await this.#scan.resume({ home });
    this.#become(phase);
    this.#release?.();
  }

  #show(change: Partial<SequenceState>): void {
    this.changed.emit((this.state = { ...this.state, ...change }));
  }

  #become(phase: SequencePhase): void {
    if (NEXT_PHASES[this.state.phase].includes(phase)) this.#show({ phase });
  }

  /** Waits for a person, for as long as it takes. */
  #untilTold<Value>(keep: (tell: (value: Value) => void) => void): Promise<Value> {
    const { signal } = this.#stopper;
    return new Promise((resolve, reject) => {
      if (signal.aborted) return reject(abortError(signal));
      const cancel = onAbort(signal, reject);
      keep((value) => {
        cancel();
        resolve(value);
      });
    });
  }

  async #checkpoint(number: string, laps: Lap[]): Promise<boolean> {
    throwIfAborted(this.#stopper.signal);
    this.#show({ number, laps });
    if (this.state.phase !== 'pausing') return false;
    this.run.addEvent('pause', `Paused before step ${number}.`);
    await this.#untilTold<void>((release) => {
      this.#release = release;
      this.#become('paused');
    });
    this.#release = undefined;
    this.run.addEvent('resume', 'Resumed.');
    return true;
  }

  #ask(question: string): Promise<string> {
    return this.#untilTold<string>((answer) => {
      this.#answer = answer;
      this.#show({ question });
    }).finally(() => {
      this.#answer = undefined;
      this.#show({ question: undefined });
    });
  }

  async #runScan(protocol: Protocol): Promise<void> {
    const { bench, store, activity, onScanFault: onFault = 'fail' } = this.job;
    const { operator, sampleId } = this.run.run;
    const options = { store, activity, signal: this.#stopper.signal, onFault, parentId: this.run.id };
    const scan = (this.#scan = await startScan(bench, protocol, {
      ...options,
      details: { operator, sampleId },
    }));
    this.run.addEvent('step', `Began the scan "${protocol.name}" as run ${scan.runId}.`);
    scan.changed.on(({ phase, done, total, fault }) => {
      this.#show({ scan: { done, total, fault } });
      if (phase === 'paused') this.#become('paused');
    });
    const { phase, fault } = await scan.done;
    this.#scan = undefined;
    this.#show({ scan: undefined });
    throwIfAborted(this.#stopper.signal);
    if (phase !== 'completed')
      throw new BenchlineError(fault?.code ?? 'aborted', fault?.message ?? 'The scan was aborted.');
  }

  async #runSteps(): Promise<void> {
    const { bench, sequence, activity, run, columns, unhomed } = this.job;
    const use = { activity, signal: this.#stopper.signal };
    if (unhomed.length > 0) await bench.axes.home(unhomed, use);
    await new StepRunner({
      ...{ bench, run, use },
      reader: new SequenceReader(bench, run, columns.settings, use.signal),
      checkpoint: (number, laps) => this.#checkpoint(number, laps),
      ask: (question) => this.#ask(question),
      scan: (protocol) => this.#runScan(protocol),
      countCheck: (passed) => {
        const { checks } = this.state;
        const key = passed ? 'passed' : 'failed';
        this.#show({ checks: { ...checks, [key]: checks[key] + 1 } });
      },
    }).runAll(outline(sequence.steps));
  }

  #outcomeOf(error: unknown): RunOutcome {
    if (error instanceof CheckFailed)
      return { status: 'completed', message: `${error.message} The remaining steps were left out.` };
    const { signal } = this.#stopper;
    // Stop all reaches a moving axis first, and its move then fails with a reason of its own.
    const cause = signal.aborted ? abortError(signal) : error;
    if (hasCode(cause, 'aborted')) return { status: 'aborted', message: cause.message };
    const where = this.state.number && !signal.aborted ? `Step ${this.state.number}: ` : '';
    return { status: 'failed', message: where + messageOf(cause) };
  }

  /** Resolves with what could not be reached. One failure does not skip the rest. */
  async #makeSafe(): Promise<string[]> {
    const { bench, activity } = this.job;
    const failed = (error: unknown): string[] => [messageOf(error)];
    // After an abort this joins the stop that is on its way, and so learns whether it arrived.
    const stops = activity.axes.map((name) => bench.axes.stop([name]).then(() => [], failed));
    return (await Promise.all([this.#setSafeStates(), ...stops])).flat();
  }

  /** What ends a sequence is often a loose cable, and a valve must not stay open once that is back. */
  async #setSafeStates(): Promise<string[]> {
    const { bench, activity } = this.job;
    const { signal } = this.#stopper;
    const giveUpMs = bench.clock.nowMs() + SAFE_PATIENCE_MS;
    for (;;) {
      const problems = await bench.io.applySafeStates(activity.outputs);
      if (problems.length === 0 || signal.aborted || bench.clock.nowMs() >= giveUpMs) return problems;
      await sleep(bench.clock, SAFE_RETRY_MS, signal).catch(() => undefined);
    }
  }

  async #perform(): Promise<RunOutcome> {
    const { bench, sequence, activity, inputs } = this.job;
    let outcome: RunOutcome = { status: 'completed' };
    let restoreChannels: (() => Promise<void>) | undefined;
    try {
      throwIfAborted(this.#stopper.signal);
      if (sequence.narrowChannels)
        restoreChannels = await bench.io.disableUnused(inputs, { signal: this.#stopper.signal });
      await this.#runSteps();
    } catch (error) {
      outcome = this.#outcomeOf(error);
    }
    this.#become('ending');
    const problems = await this.#makeSafe();
    await restoreChannels?.();
    if (problems.length > 0) {
      outcome = {
        status: 'failed',
        message: [outcome.message, 'The bench may not be safe.', ...problems].filter(Boolean).join(' '),
      };
    }
    // Checks that passed before an early end prove nothing about those that never ran.
    const { passed, failed } = this.state.checks;
    const verdict = failed > 0 ? 'fail' : passed > 0 && outcome.status === 'completed' ? 'pass' : undefined;
    outcome = this.run.finish({ ...outcome, verdict });
    activity.end();
    this.#show({ phase: 'ended', outcome });
    return outcome;
  }
}
