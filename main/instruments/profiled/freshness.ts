import type { ChannelSpec } from '../../../shared/bench/io-state';
import { sleep, type Clock } from '../../clock';
import type { ReadOptions } from '../io';

/** Holds a fresh read back until the device has renewed its values, also since the fresh read before. */
export class Freshness {
  readonly #takenAtMs = new Map<number, number>();

  constructor(
    private readonly clock: Clock,
    private readonly updateMs = 0,
  ) {}

  /** `work` is told the time from which a value will do, if the read is fresh. */
  async read<T>(
    inputs: readonly ChannelSpec[],
    { fresh = false, signal }: ReadOptions,
    work: (fromMs: number | undefined) => Promise<T>,
  ): Promise<T> {
    if (fresh === false) return work(undefined);
    const { clock } = this;
    const takenAtMs = inputs.map(({ channel }) => this.#takenAtMs.get(channel) ?? -Infinity);
    const fromMs = Math.max(fresh === true ? clock.nowMs() : fresh, ...takenAtMs) + this.updateMs;
    if (fromMs > clock.nowMs()) await sleep(clock, fromMs - clock.nowMs(), signal);
    const result = await work(fromMs);
    for (const { channel } of inputs) this.#takenAtMs.set(channel, clock.nowMs());
    return result;
  }
}
