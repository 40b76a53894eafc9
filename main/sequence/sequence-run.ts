import { abortError, BenchlineError, hasCode, messageOf, throwIfAborted } from '../../shared/errors';
import type { RunOutcome } from '../../shared/runs/records';
import type { Protocol } from '../../shared/scan/protocol';
import { outline, type StepNode } from '../../shared/sequence/outline';
import type { Sequence } from '../../shared/sequence/sequence';
import type { Lap, SequencePhase, SequenceState } from '../../shared/sequence/state';
import { settingWords } from '../../shared/sequence/words';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { onAbort, sleep } from '../clock';
import { Emitter } from '../emitter';
import { explainFailure } from '../own-faults';
import type { RunStore } from '../runs/store';
import type { RunWriter } from '../runs/writer';
import type { Scan } from '../scan/scan';
import { startScan } from '../scan/start-scan';
import type { SequenceColumns } from './columns';
import { Operator, untilTold } from './operator';
import { OwnedOutputs } from './owned-outputs';
import { PlacedAxes } from './placed-axes';
import { SequenceReader } from './readings';
import { CheckFailed } from './step-host';
import { StepRunner } from './steps';
import { TimedSteps } from './timed-steps';
import { Verdicts } from './verdicts';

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
  /** Ends the steps. */
  readonly #stopper = new AbortController();
  /** Also ends the tries to reach an output's safe state, which a fault alone does not. */
  readonly #aborter = new AbortController();
  readonly #reader: SequenceReader;
  readonly #outputs: OwnedOutputs;
  readonly #verdicts: Verdicts;
  readonly #operator: Operator;
  readonly #timed: TimedSteps;
  #lastDisturbance: string | undefined;
  #scan: Scan | undefined;
  #release: (() => void) | undefined;
  #charting: AbortController | undefined;
  #isStepping: boolean;
  /** Making safe and resuming both switch outputs, so they take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  /** Use `startSequence`, which checks first. */
  constructor(private readonly job: SequenceJob) {
    const { bench, activity, run, columns } = job;
    const { signal } = this.#stopper;
    this.run = run;
    this.#isStepping = job.paused ?? false;
    this.#reader = new SequenceReader(bench, run, columns, signal);
    this.#outputs = new OwnedOutputs(bench, { activity, signal });
    this.#verdicts = new Verdicts(columns.layout.parts ?? false, (tally) => this.#show(tally));
    this.#operator = new Operator(signal, (asking) => this.#show(asking));
    this.#timed = new TimedSteps(bench.clock);
    const phase = job.paused ? 'pausing' : 'running';
    this.state = { phase, laps: [], checks: { passed: 0, failed: 0 }, live: this.#outputs.live() };
    onAbort(this.#aborter.signal, (error) => this.#stopper.abort(error));
    const cancels = [
      ...[activity.signal, run.signal, job.signal].map((outer) =>
        onAbort(outer, (error) => this.#aborter.abort(error)),
      ),
      bench.io.changed.on(() => this.#show({ live: this.#outputs.live() })),
    ];
    // Begins in a later turn, so that the caller can listen from the first step on.
    this.done = sleep(bench.clock, 0)
      .then(() => this.#perform())
      .finally(() => cancels.forEach((cancel) => cancel()));
  }

  /** Holds before the next step that does not make an output safe. The other outputs stay as they are. */
  pause(): void {
    if (this.state.phase === 'running') this.#become('pausing');
    this.#scan?.pause();
  }

  /** While paused, sets the safe states. Resuming sets the outputs back, but the run can then no longer pass. */
  makeSafe(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.state.phase !== 'paused') return;
      const live = this.#outputs.live().filter(({ name }) => this.#outputs.safeOf(name) !== undefined);
      if (live.length === 0) return;
      this.#noteDisturbance(
        `The safe states were set during a pause, in place of ${settingWords(live)}.`,
        'pause',
      );
      this.#show({ madeSafe: this.state.madeSafe ?? live });
      await this.#outputs.setSafe(live);
    });
  }

  /** Rejects, and stays paused, when it cannot go on: a stage must be homed first, or an alarm holds an output. */
  resume({ home = false } = {}): Promise<void> {
    return this.#inTurn(() => this.#goOn('running', home));
  }

  /** Does the next step, and holds again. */
  step(): Promise<void> {
    return this.#inTurn(() => this.#goOn('pausing', false));
  }

  /** Throws for an answer that will not do. One for an earlier question than `id` is ignored. */
  answer(text: string, id?: number): void {
    this.#operator.answer(text, id);
  }

  /** In place of a serial number: ends the repeat that the part is in. */
  finishParts(): void {
    this.#operator.finishParts();
  }

  abort(reason = 'The sequence was aborted.'): Promise<RunOutcome> {
    this.#aborter.abort(new BenchlineError('aborted', reason));
    return this.done;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => undefined);
    return done;
  }

  async #goOn(phase: 'running' | 'pausing', home: boolean): Promise<void> {
    const { madeSafe = [] } = this.state;
    try {
      for (const { name, value } of madeSafe) await this.#outputs.set(name, value);
      if (this.#scan?.state.phase === 'paused' || this.#scan?.state.phase === 'pausing')
        await this.#scan.resume({ home });
    } catch (error) {
      if (!this.#stopper.signal.aborted) await this.#outputs.setSafe(madeSafe);
      throw error;
    }
    this.#isStepping = phase === 'pausing';
    this.#show({ madeSafe: undefined });
    this.#become(phase);
    this.#release?.();
  }

  #noteDisturbance(why: string, kind: 'pause' | 'step' = 'step'): void {
    // Every later check finds the same again.
    if (why !== this.#lastDisturbance || kind === 'pause') this.run.addEvent(kind, why);
    this.#verdicts.noteDisturbance((this.#lastDisturbance = why));
  }

  #show(change: Partial<SequenceState>): void {
    this.changed.emit((this.state = { ...this.state, ...change }));
  }

  #become(phase: SequencePhase): void {
    if (!NEXT_PHASES[this.state.phase].includes(phase)) return;
    this.#charting?.abort();
    this.#charting = phase === 'paused' ? new AbortController() : undefined;
    // It ends by being aborted, or because the run can no longer be saved, which ends the run by itself.
    if (this.#charting) this.#reader.watchWhilePaused(this.#charting.signal).catch(() => undefined);
    this.#show({ phase, live: this.#outputs.live() });
  }

  async #checkpoint({ number, step }: StepNode, laps: Lap[]): Promise<boolean> {
    throwIfAborted(this.#stopper.signal);
    this.#show({ number, laps });
    if (this.state.phase !== 'pausing') return false;
    // To hold between "wait until full" and "close the valve" would go on filling.
    if (!this.#isStepping && this.#outputs.isMadeSafeBy(step)) return false;
    this.run.addEvent('pause', `Paused before step ${number}.`);
    const { clock } = this.job.bench;
    const sinceMs = clock.nowMs();
    await untilTold<void>(this.#stopper.signal, (release) => {
      this.#release = release;
      this.#become('paused');
    });
    this.#release = undefined;
    this.#timed.paused((clock.nowMs() - sinceMs) / 1000);
    this.run.addEvent('resume', 'Resumed.');
    return true;
  }

  async #runScan(protocol: Protocol, changes: string): Promise<void> {
    const { bench, store, activity, onScanFault: onFault = 'fail' } = this.job;
    const { operator, sampleId } = this.run.run;
    const options = { store, activity, signal: this.#stopper.signal, onFault, parentId: this.run.id };
    const scan = (this.#scan = await startScan(bench, protocol, {
      ...options,
      details: { operator, sampleId: this.#reader.part.serial ?? sampleId, notes: changes || undefined },
    }));
    const began = `Began the scan "${protocol.name}" as run ${scan.runId}`;
    // The warnings before the run were for other numbers.
    const words = changes ? [`${began}, with ${changes}.`, ...scan.plan.warnings] : [`${began}.`];
    this.run.addEvent('step', words.join(' '));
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
    const { bench, sequence, activity, run, unhomed } = this.job;
    const use = { activity, signal: this.#stopper.signal };
    if (unhomed.length > 0) await bench.axes.home(unhomed, use);
    const watch = bench.watchOutputs(activity);
    onAbort(watch.signal, (error) => this.#stopper.abort(error));
    // An alarm that opens a vent changes the test, whether or not the steps know of the vent.
    const stopListening = bench.alarms.acted.on((text) => this.#noteDisturbance(text));
    try {
      await watch.adopt(this.#outputs.live().map(({ name }) => name));
      await new StepRunner({
        ...{ bench, run, use },
        reader: this.#reader,
        outputs: this.#outputs,
        verdicts: this.#verdicts,
        timed: this.#timed,
        placed: new PlacedAxes(bench),
        noteDisturbance: (why) => this.#noteDisturbance(why),
        checkpoint: (node, laps) => this.#checkpoint(node, laps),
        ask: (question, wanted) => this.#operator.ask(question, wanted),
        scan: (protocol, changes) => this.#runScan(protocol, changes),
        confirmOutputs: () => watch.confirm(),
      }).runAll(outline(sequence.steps));
      await watch.confirm();
    } finally {
      watch.close();
      stopListening();
    }
  }

  #outcomeOf(error: unknown): RunOutcome {
    if (error instanceof CheckFailed)
      return { status: 'completed', message: `${error.message} The remaining steps were left out.` };
    const { signal } = this.#stopper;
    // Stop all reaches a moving axis first, and its move then fails with a reason of its own.
    const cause = signal.aborted ? abortError(signal) : error;
    if (hasCode(cause, 'aborted')) return { status: 'aborted', message: cause.message };
    const where = this.state.number && !this.#aborter.signal.aborted ? `Step ${this.state.number}: ` : '';
    return { status: 'failed', message: where + explainFailure(cause) };
  }

  /** Resolves with what could not be reached. One failure does not skip the rest. */
  async #leaveSafe(): Promise<string[]> {
    const { bench, activity } = this.job;
    const failed = (error: unknown): string[] => [messageOf(error)];
    // After an abort this joins the stop that is on its way, and so learns whether it arrived.
    const stops = activity.axes.map((name) => bench.axes.stop([name]).then(() => [], failed));
    return (await Promise.all([this.#outputs.leaveSafe(this.#aborter.signal), ...stops])).flat();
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
    const problems = await this.#leaveSafe();
    await restoreChannels?.();
    if (problems.length > 0) {
      outcome = {
        status: 'failed',
        message: [outcome.message, 'The bench may not be safe.', ...problems].filter(Boolean).join(' '),
      };
    }
    outcome = this.run.finish(this.#verdicts.judge(outcome));
    activity.end();
    this.#show({ phase: 'ended', outcome, madeSafe: undefined });
    return outcome;
  }
}
