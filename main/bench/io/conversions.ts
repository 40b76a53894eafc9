import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import type { Reading } from '../../../shared/bench/io-state';

/**
 * Tells an input's new conversions from repeats. A module gives its last conversion at every poll until it has made
 * the next, so a rate over polls would be 0 most of the time, and far too large in between.
 */
export class Conversions {
  /** By input: its last conversion, and when that was first seen. */
  #last = new Map<string, Pick<Reading, 'value' | 'atMs'>>();

  /** `renewalMs` is the longest that an input takes to be converted again. */
  constructor(private readonly renewalMs: (input: string) => number) {}

  /** Takes a polled reading, and says whether it is news. */
  take({ channel, value, atMs }: Reading): boolean {
    const last = this.#last.get(channel);
    const renewalMs = this.renewalMs(channel);
    if (value !== null && value === last?.value && atMs - last.atMs < renewalMs) return false;
    // Nobody saw the first one come.
    const ageMs = value !== null && typeof last?.value !== 'number' ? renewalMs / 2 : 0;
    this.#last.set(channel, { value, atMs: atMs - ageMs });
    return true;
  }

  newestMs(inputs: readonly string[]): number {
    return Math.max(...inputs.map((input) => this.#last.get(input)?.atMs ?? -Infinity));
  }

  follow({ renames, changed }: ChannelEdit, previous: Conversions): void {
    const kept = [...previous.#last].filter(([input]) => !changed.has(input));
    this.#last = new Map(kept.map(([input, last]) => [renames.channels.get(input) ?? input, last]));
  }
}
