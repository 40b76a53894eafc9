import type { ChannelSpec } from '../../../shared/bench/io-state';
import { Emitter } from '../../emitter';
import type { ChannelValue } from '../../instruments/io';
import type { ModuleLink } from './module-link';

/** Of a counter's span: a longer step across its end is more likely a counter that was cleared. */
const LONGEST_WRAP_SHARE = 1 / 2;
/** The same, for a device that cannot say whether it has restarted. */
const LONGEST_UNSURE_WRAP_SHARE = 1 / 16;

interface Count {
  last: number;
  carried: number;
  restarts: number;
}

/** Keeps a module's counters counting across the end of their span, and tells that from a restart. */
export class Counters {
  /** With the counter's name. Its counts before and after cannot be compared. */
  readonly startedOver = new Emitter<string>();
  readonly #counts = new Map<number, Count>();

  constructor(private readonly module: ModuleLink) {}

  /** Keeps what a channel had counted in the same module before the bench was opened again. */
  continueFrom(previous: Counters, channel: number): void {
    const count = previous.#counts.get(channel);
    if (count?.restarts === previous.module.restarts)
      this.#counts.set(channel, { ...count, restarts: this.module.restarts });
  }

  /** Takes the counts in the order in which they were read, each after the module was asked about a restart. */
  follow(name: string, { channel, wrapsAt = Infinity }: ChannelSpec, count: number): ChannelValue {
    const { restarts, driver, context, label } = this.module;
    const before = this.#counts.get(channel) ?? { last: count, carried: 0, restarts };
    const startOver = (reason: string): ChannelValue => {
      this.#counts.delete(channel);
      context.report(
        'device',
        `"${name}" counts from 0 again, after ${before.carried + before.last}: ${reason}.`,
        name,
      );
      this.startedOver.emit(name);
      return { value: null, reason };
    };
    if (restarts !== before.restarts) return startOver(`the ${label} has restarted`);
    let { carried } = before;
    if (count < before.last) {
      const share = driver?.hasRestarted ? LONGEST_WRAP_SHARE : LONGEST_UNSURE_WRAP_SHARE;
      if (wrapsAt - before.last + count >= share * wrapsAt)
        return startOver(`the ${label} has cleared its count`);
      carried += wrapsAt;
      context.report(
        'device',
        `The counter of "${name}" passed ${wrapsAt - 1}. The count goes on from there.`,
        name,
      );
    }
    this.#counts.set(channel, { last: count, carried, restarts });
    return { value: carried + count };
  }
}
