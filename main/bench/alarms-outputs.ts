import type { OutputValue } from '../../shared/bench/io-config';
import { isAtSafeState } from '../../shared/bench/io-state';
import { messageOf } from '../../shared/errors';
import type { Cancel } from '../clock';
import type { AlarmHost } from './alarms';

const RETRY_MS = 500;

interface Hold {
  output: string;
  value: OutputValue;
  /** What the module reported after the write: an analog output rounds what it is given. */
  confirmed?: OutputValue | null;
  busy?: boolean;
  failed?: boolean;
  /** Stop all came after the alarm, so the output may rest in its safe state. */
  stopped?: boolean;
  cancelRetry?: Cancel;
}

/**
 * Keeps the outputs of tripped alarms where those want them. One write would not do: it may fail, and a sequence
 * could open the valve again while the pressure is still too high.
 */
export class HeldOutputs {
  /** By the alarm's channel, the earliest first. */
  readonly #holds = new Map<string, Hold>();
  readonly #subscriptions: Cancel[];

  constructor(private readonly bench: AlarmHost) {
    this.#subscriptions = [
      bench.io.changed.on(() => this.#enforce()),
      bench.events.on(({ kind }) => {
        if (kind === 'stop-all') for (const hold of this.#holds.values()) hold.stopped = true;
      }),
    ];
  }

  hold(channel: string, output: string, value: OutputValue): void {
    this.#holds.get(channel)?.cancelRetry?.();
    this.#holds.set(channel, { output, value });
    this.#enforce();
  }

  /** The output stays as it is: only the user reopens a valve. */
  release(channel: string): void {
    this.#holds.get(channel)?.cancelRetry?.();
    if (this.#holds.delete(channel)) this.#enforce();
  }

  close(): void {
    for (const cancel of this.#subscriptions) cancel();
    for (const hold of this.#holds.values()) hold.cancelRetry?.();
    this.#holds.clear();
  }

  #reported(output: string): OutputValue | null {
    return this.bench.io.outputs().find(({ name }) => name === output)?.value ?? null;
  }

  #isContent({ output, confirmed, stopped }: Hold): boolean {
    const value = this.#reported(output);
    const safe = this.bench.config.outputs.find(({ name }) => name === output)?.safe;
    if (stopped && isAtSafeState(value, safe)) return true;
    return confirmed !== undefined && (value === null || value === confirmed);
  }

  #enforce(): void {
    // Two alarms that disagree about an output would make it chatter, so the earlier one has it.
    const taken = new Set<string>();
    for (const [channel, hold] of this.#holds) {
      if (!taken.has(hold.output) && !hold.busy && !this.#isContent(hold)) void this.#write(channel, hold);
      taken.add(hold.output);
    }
  }

  async #write(channel: string, hold: Hold): Promise<void> {
    hold.busy = true;
    try {
      await this.bench.io.setOutput(hold.output, hold.value, { urgent: true });
      Object.assign(hold, { confirmed: this.#reported(hold.output), busy: false, failed: false });
    } catch (error) {
      if (this.#holds.get(channel) !== hold) return;
      const text = `The alarm on "${channel}" could not set "${hold.output}", and keeps trying. ${messageOf(error)}`;
      if (!hold.failed) this.bench.report('alarm', text, channel);
      Object.assign(hold, { confirmed: undefined, failed: true });
      hold.cancelRetry = this.bench.clock.after(RETRY_MS, () => {
        hold.busy = false;
        this.#enforce();
      });
    }
  }
}
