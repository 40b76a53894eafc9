import type { OutputValue } from '../../../shared/bench/io-config';
import { isAtSafeState } from '../../../shared/bench/io-state';
import { stateWords } from '../../../shared/bench/output-words';
import { hasCode, messageOf } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { BenchContext } from '../contracts';
import type { BenchIo } from '../io/bench-io';
import type { AlarmWatch } from './alarm-watch';

const RETRY_MS = 500;

interface Hold {
  /** Its Stop all is under way, and is setting the safe states itself. */
  isStopping: boolean;
  /** Stop all came after the alarm, and has turned the output that it sets down to its safe state. */
  stopped: boolean;
}

export interface Holder {
  watch: AlarmWatch;
  value: OutputValue;
  stopped: boolean;
}

/** How far one hold has come with one output. */
interface Attempt {
  hold: Hold;
  value: OutputValue;
  /** What the module reported after the write: an analog output rounds what it is given. */
  confirmed?: OutputValue;
  busy?: boolean;
  failed?: boolean;
  cancelRetry?: Cancel;
}

const sizeOf = (value: OutputValue | undefined): number => Math.abs(Number(value));

/**
 * Keeps the outputs of tripped alarms where those want them. One write would not do: it may fail, and a module that
 * restarts takes its power-on values.
 */
export class HeldOutputs {
  /** With a sentence, as an alarm begins to change an output. */
  readonly acted = new Emitter<string>();
  /** The earliest first. */
  readonly #holds = new Map<AlarmWatch, Hold>();
  readonly #attempts = new Map<string, Attempt>();
  #isSuspended = false;

  constructor(
    private readonly bench: BenchContext,
    private readonly io: BenchIo,
  ) {}

  /** The hold counts before `stop` is called, so that the stop leaves its output alone. Its write follows the stop's. */
  hold(watch: AlarmWatch, stop?: () => Promise<unknown>): void {
    const hold = { isStopping: stop !== undefined, stopped: false };
    this.suspended(() => {
      this.#holds.set(watch, hold);
      void stop?.().then(() => {
        hold.isStopping = false;
        this.enforce();
      });
    });
  }

  /** The output stays as it is: only the user reopens a valve. */
  release(watch: AlarmWatch): void {
    if (this.#holds.delete(watch)) this.enforce();
  }

  /** Of alarms that disagree, the one that has it off or lowest. A sensor that breaks may trip them all at once. */
  holderOf(output: string): Holder | undefined {
    const wishes = [...this.#holds].flatMap(([watch, { stopped }]): Holder[] => {
      const { set, stopAll } = watch.alarm;
      if (set?.output === output) return [{ watch, value: set.value, stopped }];
      const value = stopAll ? this.safeStateOf(output) : undefined;
      return value === undefined ? [] : [{ watch, value, stopped: false }];
    });
    return wishes.sort((a, b) => sizeOf(a.value) - sizeOf(b.value))[0];
  }

  safeStateOf(output: string | undefined): OutputValue | undefined {
    return this.bench.config.outputs.find(({ name }) => name === output)?.safe;
  }

  /** Stop all may switch off what an alarm has switched on, and never the other way round. */
  yieldToStop(): void {
    for (const [{ alarm }, hold] of this.#holds)
      hold.stopped = sizeOf(this.safeStateOf(alarm.set?.output)) < sizeOf(alarm.set?.value);
  }

  /** Writes nothing while `work` brings the holds up to date. */
  suspended(work: () => void): void {
    this.#isSuspended = true;
    work();
    this.#isSuspended = false;
    this.enforce();
  }

  enforce(): void {
    if (this.#isSuspended || this.#holds.size === 0) return;
    for (const { name, value: reported, unit } of this.io.outputs()) {
      const holder = this.holderOf(name);
      const hold = holder && this.#holds.get(holder.watch);
      if (!holder || !hold) continue;
      const { watch, value } = holder;
      const attempt = this.#attemptAt(name, hold, value);
      if (attempt.busy || this.#isSatisfied(name, reported, watch, attempt)) continue;
      void this.#write(watch, attempt, name);
      if (!attempt.failed && !isAtSafeState(reported, value))
        this.acted.emit(`The alarm on "${watch.channel}" set "${name}" ${stateWords(value, unit)}.`);
    }
  }

  close(): void {
    for (const attempt of this.#attempts.values()) attempt.cancelRetry?.();
    this.#holds.clear();
  }

  #attemptAt(output: string, hold: Hold, value: OutputValue): Attempt {
    const earlier = this.#attempts.get(output);
    if (earlier?.hold === hold && earlier.value === value) return earlier;
    earlier?.cancelRetry?.();
    const attempt = { hold, value };
    this.#attempts.set(output, attempt);
    return attempt;
  }

  /** Whether the output needs no write for this hold. */
  #isSatisfied(output: string, reported: OutputValue | null, watch: AlarmWatch, attempt: Attempt): boolean {
    const { hold, confirmed } = attempt;
    const isOwn = watch.alarm.set?.output === output;
    if (!isOwn && hold.isStopping) return true;
    // A module that was offline at the stop gets its safe states when it is back.
    const looksSafe = reported === null || isAtSafeState(reported, this.safeStateOf(output));
    if (looksSafe && (!isOwn || hold.stopped)) return true;
    return confirmed !== undefined && (reported === null || reported === confirmed);
  }

  async #write(watch: AlarmWatch, attempt: Attempt, output: string): Promise<void> {
    attempt.busy = true;
    try {
      const confirmed = await this.io.forceOutput(output, attempt.value);
      Object.assign(attempt, { confirmed, busy: false, failed: false });
    } catch (error) {
      if (this.#holds.get(watch) !== attempt.hold || this.#attempts.get(output) !== attempt) return;
      const text = `The alarm on "${watch.channel}" could not set "${output}", and keeps trying. ${messageOf(error)}`;
      const failed = !hasCode(error, 'aborted');
      if (failed && !attempt.failed) this.bench.report('alarm', text, watch.channel);
      Object.assign(attempt, { confirmed: undefined, failed });
      attempt.cancelRetry = this.bench.clock.after(RETRY_MS, () => {
        attempt.busy = false;
        this.enforce();
      });
    }
  }
}
