import type { Clock } from '../../../clock';

/** An id whose reply never came is not used again for this long. */
const REST_MS = 10_000;
const MOST_RESTING = 30;

/** Hands out the ids 0 to 99 in turn, so that a late reply cannot pass for a later command's. */
export class MessageIds {
  /** Since when, oldest first. */
  readonly #resting = new Map<number, number>();
  #last = 0;

  constructor(
    private readonly clock: Clock,
    private readonly inFlight: ReadonlyMap<number, unknown>,
  ) {}

  next(): number {
    for (const [id, sinceMs] of this.#resting) {
      if (this.#resting.size <= MOST_RESTING && this.clock.nowMs() - sinceMs < REST_MS) break;
      this.#resting.delete(id);
    }
    do this.#last = (this.#last + 1) % 100;
    while (this.inFlight.has(this.#last) || this.#resting.has(this.#last));
    return this.#last;
  }

  rest(id: number): void {
    this.#resting.set(id, this.clock.nowMs());
  }
}
