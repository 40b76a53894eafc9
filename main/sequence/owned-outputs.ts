import type { OutputValue } from '../../shared/bench/io-config';
import { isAtSafeState } from '../../shared/bench/io-state';
import { named } from '../../shared/sequence/equipment';
import type { OutputSetting } from '../../shared/sequence/state';
import type { Step } from '../../shared/sequence/step';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';

const SAFE_RETRY_MS = 500;
const SAFE_TIMEOUT_MS = 60_000;

/** The outputs that a sequence owns: sets them, says which are live, and makes them safe. */
export class OwnedOutputs {
  /** Oldest first. Things are switched off in the reverse order, such as a pump before the valve behind it. */
  readonly #order = new Set<string>();
  readonly #lastReported = new Map<string, OutputValue>();

  constructor(
    private readonly bench: Bench,
    private readonly use: { activity: Activity; signal: AbortSignal },
  ) {}

  async set(name: string, value: OutputValue): Promise<void> {
    this.#order.delete(name);
    this.#order.add(name);
    await this.bench.io.setOutput(name, value, this.use);
    this.#lastReported.set(name, named(this.bench.io.outputs(), name)?.value ?? value);
  }

  /** As their modules last reported them, in the order in which they were set. A silent module's valve is still open. */
  settings(): OutputSetting[] {
    const states = this.bench.io.outputs();
    const names = new Set([
      ...this.use.activity.outputs.filter((name) => !this.#order.has(name)),
      ...this.#order,
    ]);
    return [...names].flatMap((name) => {
      const state = named(states, name);
      const value = state?.value ?? this.#lastReported.get(name);
      return value === undefined ? [] : { name, value, unit: state?.unit };
    });
  }

  /** One without a safe state counts as live unless it is off, or at 0. */
  live(): OutputSetting[] {
    return this.settings().filter(({ name, value }) => !isAtSafeState(value, this.safeOf(name) ?? 0));
  }

  safeOf(name: string): OutputValue | undefined {
    return named(this.bench.config.outputs, name)?.safe;
  }

  /** Whether this step puts a live output into its safe state. */
  isMadeSafeBy(step: Step): boolean {
    if (step.step !== 'set' || typeof step.value === 'object') return false;
    return (
      isAtSafeState(step.value, this.safeOf(step.output) ?? 0) &&
      named(this.live(), step.output) !== undefined
    );
  }

  /** In the reverse order. One failure does not skip the rest, and is thrown at the end. */
  async setSafe(settings: readonly OutputSetting[]): Promise<void> {
    const errors: unknown[] = [];
    for (const { name } of [...settings].reverse()) {
      const safe = this.safeOf(name);
      if (safe !== undefined) await this.set(name, safe).catch((error: unknown) => errors.push(error));
    }
    if (errors.length > 0) throw errors[0];
  }

  /** Undoes what was set since `before` was taken from `settings`. */
  async putBack(before: readonly OutputSetting[]): Promise<void> {
    for (const { name, value } of this.settings().reverse()) {
      const wanted = named(before, name)?.value ?? this.safeOf(name);
      if (wanted !== undefined && wanted !== value) await this.set(name, wanted);
    }
  }

  /**
   * For the end of the run. Resolves with what could not be done. What ends a sequence is often a loose cable, and a
   * valve must not stay open once that is back, so it tries again until `giveUp` aborts.
   */
  async leaveSafe(giveUp: AbortSignal): Promise<string[]> {
    const { clock, io } = this.bench;
    const giveUpMs = clock.nowMs() + SAFE_TIMEOUT_MS;
    for (;;) {
      const problems = await io.applySafeStates(this.use.activity.outputs);
      if (problems.length === 0 || giveUp.aborted || clock.nowMs() >= giveUpMs) return problems;
      await sleep(clock, SAFE_RETRY_MS, giveUp).catch(() => undefined);
    }
  }
}
