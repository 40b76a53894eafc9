import type { OutputValue } from '../../../shared/bench/io-config';
import { isAtSafeState } from '../../../shared/bench/io-state';
import { hasCode, messageOf } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import type { BenchContext } from '../contracts';
import type { BenchIo } from '../io/bench-io';
import type { AlarmWatch } from './alarm-watch';

const RETRY_MS = 500;

interface Hold {
  /** What the module reported after the write: an analog output rounds what it is given. */
  confirmed?: OutputValue | null;
  busy?: boolean;
  failed?: boolean;
  /** Stop all came after the alarm, and has turned the output down to its safe state. */
  stopped?: boolean;
  cancelRetry?: Cancel;
}

export interface Holder {
  watch: AlarmWatch;
  value: OutputValue;
  stopped: boolean;
}

/**
 * Keeps the outputs of tripped alarms where those want them. One write would not do: it may fail, and a module that
 * restarts takes its power-on values.
 */
export class HeldOutputs {
  /** The earliest first. */
  readonly #holds = new Map<AlarmWatch, Hold>();
  #isSuspended = false;

  constructor(
    private readonly bench: BenchContext,
    private readonly io: BenchIo,
  ) {}

  hold(watch: AlarmWatch): void {
    this.#holds.get(watch)?.cancelRetry?.();
    this.#holds.set(watch, {});
    this.enforce();
  }

  /** The output stays as it is: only the user reopens a valve. */
  release(watch: AlarmWatch): void {
    this.#holds.get(watch)?.cancelRetry?.();
    if (this.#holds.delete(watch)) this.enforce();
  }

  /** Two alarms that disagree about an output would make it chatter, so the earlier one has it. */
  holderOf(output: string): Holder | undefined {
    for (const [watch, { stopped = false }] of this.#holds) {
      if (watch.alarm.set?.output === output) return { watch, value: watch.alarm.set.value, stopped };
    }
    return undefined;
  }

  /** Stop all may switch off what an alarm has switched on, and never the other way round. */
  yieldToStop(): void {
    for (const [{ alarm }, hold] of this.#holds) {
      const safe = this.#safeStateOf(alarm.set?.output);
      hold.stopped = Math.abs(Number(safe)) < Math.abs(Number(alarm.set?.value));
    }
  }

  /** Writes nothing while `work` brings the holds up to date. */
  suspended(work: () => void): void {
    this.#isSuspended = true;
    work();
    this.#isSuspended = false;
    this.enforce();
  }

  enforce(): void {
    if (this.#isSuspended) return;
    for (const [watch, hold] of this.#holds) {
      const { set } = watch.alarm;
      if (!set || hold.busy || this.holderOf(set.output)?.watch !== watch) continue;
      if (!this.#isContent(set.output, hold)) void this.#write(watch, hold, set.output, set.value);
    }
  }

  close(): void {
    for (const hold of this.#holds.values()) hold.cancelRetry?.();
    this.#holds.clear();
  }

  #safeStateOf(output: string | undefined): OutputValue | undefined {
    return this.bench.config.outputs.find(({ name }) => name === output)?.safe;
  }

  #reported(output: string): OutputValue | null {
    return this.io.outputs().find(({ name }) => name === output)?.value ?? null;
  }

  #isContent(output: string, { confirmed, stopped }: Hold): boolean {
    const value = this.#reported(output);
    if (stopped && (value === null || isAtSafeState(value, this.#safeStateOf(output)))) return true;
    return confirmed !== undefined && (value === null || value === confirmed);
  }

  async #write(watch: AlarmWatch, hold: Hold, output: string, value: OutputValue): Promise<void> {
    hold.busy = true;
    try {
      const confirmed = await this.io.forceOutput(output, value);
      Object.assign(hold, { confirmed, busy: false, failed: false });
    } catch (error) {
      if (this.#holds.get(watch) !== hold) return;
      const text = `The alarm on "${watch.channel}" could not set "${output}", and keeps trying. ${messageOf(error)}`;
      const failed = !hasCode(error, 'aborted');
      if (failed && !hold.failed) this.bench.report('alarm', text, watch.channel);
      Object.assign(hold, { confirmed: undefined, failed });
      hold.cancelRetry = this.bench.clock.after(RETRY_MS, () => {
        hold.busy = false;
        this.enforce();
      });
    }
  }
}
