import type { Clock } from '../../../clock';

/** An id whose reply never came is not used again for this long. */
const QUARANTINE_MS = 10_000;
const MOST_QUARANTINED = 30;

/** Hands out the ids 0 to 99 in turn, so that a late reply cannot pass for a later command's. */
export class MessageIds {
  /** Since when, oldest first. */
  readonly #quarantined = new Map<number, number>();
  #last = 0;

  constructor(
    private readonly clock: Clock,
    private readonly inFlight: ReadonlyMap<number, unknown>,
  ) {}

  next(): number {
    for (const [id, sinceMs] of this.#quarantined) {
      if (this.#quarantined.size <= MOST_QUARANTINED && this.clock.nowMs() - sinceMs < QUARANTINE_MS) break;
      this.#quarantined.delete(id);
    }
    do this.#last = (this.#last + 1) % 100;
    while (this.inFlight.has(this.#last) || this.#quarantined.has(this.#last));
    return this.#last;
  }

  quarantine(id: number): void {
    this.#quarantined.set(id, this.clock.nowMs());
  }
}
