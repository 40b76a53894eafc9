import type { Cancel, Clock } from '../clock';

/** Under Wine, a turn of the event loop takes fifty times as long. Promises still settle between any two timers. */
const TIMERS_PER_TURN = process.platform === 'win32' ? 16 : 1;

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
  #scheduled = 0;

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
    if (this.#scheduled > 0 || this.#timers.length === 0) return;
    for (; this.#scheduled < TIMERS_PER_TURN; this.#scheduled++) setImmediate(() => this.#fireNext());
  }

  #fireNext(): void {
    this.#scheduled--;
    const timer = this.#timers.pop();
    this.#schedule();
    if (!timer) return;
    this.#nowMs = timer.dueMs;
    timer.callback();
  }
}
