/** Volts, milliamps or °C at a moment on the simulator's clock. NaN is an open sensor. */
export type Source = (atMs: number) => number;

/**
 * One converter that serves the enabled channels in turn. A conversion takes the signal as it is at its start, and
 * shows only at its end. Conversions are worked out when someone asks, so an idle module costs nothing.
 */
export class Converter {
  readonly sources: Source[];
  readonly #held: { value: number; startedMs: number }[];
  #order: number[] = [];
  #sinceMs = 0;

  constructor(
    channels: number,
    private readonly conversionMs: number,
  ) {
    this.sources = Array.from({ length: channels }, () => () => 0);
    this.#held = this.sources.map(() => ({ value: 0, startedMs: -Infinity }));
  }

  /** Starts over with these channels. The others keep what they last held. */
  restart(mask: number, atMs: number): void {
    this.#order = [...this.sources.keys()].filter((channel) => (mask >> channel) & 1);
    this.#sinceMs = atMs;
  }

  clear(): void {
    for (const held of this.#held) held.value = 0;
  }

  valueAt(channel: number, atMs: number): number {
    const held = this.#held[channel];
    if (!held) return NaN;
    const turn = this.#order.indexOf(channel);
    const finished = Math.floor((atMs - this.#sinceMs) / this.conversionMs);
    if (turn < 0 || finished <= turn) return held.value;
    const latest = finished - 1 - ((finished - 1 - turn) % this.#order.length);
    const startedMs = this.#sinceMs + latest * this.conversionMs;
    if (startedMs !== held.startedMs)
      Object.assign(held, { startedMs, value: this.sources[channel]?.(startedMs) });
    return held.value;
  }
}
