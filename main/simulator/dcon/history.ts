/** Longer than the slowest module takes to convert all of its channels. */
const KEPT_MS = 60_000;

/** The recent values of something, since inputs ask about the moment when their conversion began. */
export class History<T> {
  readonly #changes: { atMs: number; value: T }[] = [];

  constructor(private earliest: T) {}

  at(atMs = Infinity): T {
    for (let index = this.#changes.length - 1; index >= 0; index--) {
      const change = this.#changes[index];
      if (change && change.atMs <= atMs) return change.value;
    }
    return this.earliest;
  }

  set(value: T, atMs: number): void {
    this.#changes.push({ atMs, value });
    for (let oldest = this.#changes[0]; oldest && oldest.atMs < atMs - KEPT_MS; oldest = this.#changes[0]) {
      this.earliest = oldest.value;
      this.#changes.shift();
    }
  }
}
