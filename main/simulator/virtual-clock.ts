import type { Cancel, Clock } from '../clock';

interface Timer {
  dueMs: number;
  callback: () => void;
}

/**
 * Jumps to the next timer whenever the program has nothing else to do, so an hour takes a second.
 * It cannot see real I/O: use it with in-memory transports only.
 */
export class VirtualClock implements Clock {
  /** Latest first, so that the next one pops off the end. */
  readonly #timers: Timer[] = [];
  #nowMs = 0;
  #scheduled = false;

  constructor(private readonly wallOffsetMs = Date.UTC(2026, 0, 15, 9)) {}

  nowMs(): number {
    return this.#nowMs;
  }

  wallMs(): number {
    return this.wallOffsetMs + this.#nowMs;
  }

  after(delayMs: number, callback: () => void): Cancel {
    const timer = { dueMs: this.#nowMs + Math.max(0, delayMs), callback };
    const index = this.#timers.findIndex((other) => other.dueMs <= timer.dueMs);
    this.#timers.splice(index < 0 ? this.#timers.length : index, 0, timer);
    this.#schedule();
    return () => {
      const at = this.#timers.indexOf(timer);
      if (at >= 0) this.#timers.splice(at, 1);
    };
  }

  #schedule(): void {
    if (this.#scheduled || this.#timers.length === 0) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      const timer = this.#timers.pop();
      this.#schedule();
      if (!timer) return;
      this.#nowMs = timer.dueMs;
      timer.callback();
    });
  }
}
