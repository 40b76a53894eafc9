import type { Cancel, Clock } from '../../clock';

interface Event {
  atMs: number;
  happen: () => void;
}

/** Device time. Events happen in order and at their exact moments, however late the PC's timers fire. */
export class Timeline {
  nowMs: number;
  /** Latest first. */
  readonly #events: Event[] = [];
  #cancelTimer: Cancel | undefined;
  #advancing = false;

  constructor(private readonly clock: Clock) {
    this.nowMs = clock.nowMs();
  }

  at(atMs: number, happen: () => void): Cancel {
    const event = { atMs: Math.max(atMs, this.nowMs), happen };
    const index = this.#events.findIndex((other) => other.atMs <= event.atMs);
    this.#events.splice(index < 0 ? this.#events.length : index, 0, event);
    this.#setTimer();
    return () => {
      const at = this.#events.indexOf(event);
      if (at >= 0) this.#events.splice(at, 1);
      this.#setTimer();
    };
  }

  /** Lets all that is due happen. Whatever reaches into a device from outside calls this first. */
  advance(toMs = this.clock.nowMs()): void {
    if (this.#advancing) return;
    this.#advancing = true;
    for (let next = this.#events.at(-1); next && next.atMs <= toMs; next = this.#events.at(-1)) {
      this.#events.pop();
      this.nowMs = next.atMs;
      next.happen();
    }
    this.nowMs = Math.max(this.nowMs, toMs);
    this.#advancing = false;
    this.#setTimer();
  }

  #setTimer(): void {
    if (this.#advancing) return;
    this.#cancelTimer?.();
    const atMs = this.#events.at(-1)?.atMs ?? Infinity;
    if (atMs < Infinity)
      this.#cancelTimer = this.clock.after(atMs - this.clock.nowMs(), () => this.advance(atMs));
  }
}
