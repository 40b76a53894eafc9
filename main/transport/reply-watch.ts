import type { Cancel, Clock } from '../clock';

/** So many exchanges in a row, each begun this soon after the reply before it, show a line with no time to spare. */
const SATURATED = { exchanges: 16, gapMs: 2 };
/** Timers are a millisecond coarse, so the watch starts well before the reply. */
const WATCH_MS = { before: 2, after: 1 };
/** How fast the expected round trip follows replies that have become slower. */
const CREEP_MS = 0.05;

/**
 * Keeps a saturated line's process awake around each reply. Waking from sleep can take half a millisecond, which at
 * 115200 baud is a tenth of an exchange. A line with pauses costs nothing.
 */
export class ReplyWatch {
  #streak = 0;
  #sentMs = -Infinity;
  #heardMs = -Infinity;
  #roundTripMs = Infinity;
  #cancel: Cancel | undefined;

  /** `look` reads what the port has. */
  constructor(
    private readonly clock: Clock,
    private readonly look: () => void,
  ) {}

  heard(): void {
    this.#heardMs = this.clock.nowMs();
  }

  sent(): void {
    this.stop();
    const nowMs = this.clock.nowMs();
    const tookMs = this.#heardMs - this.#sentMs;
    const follows = tookMs > 0 && nowMs - this.#heardMs < SATURATED.gapMs;
    this.#streak = follows ? this.#streak + 1 : 0;
    this.#roundTripMs = follows ? Math.min(tookMs, this.#roundTripMs + CREEP_MS) : Infinity;
    this.#sentMs = nowMs;
    if (this.#streak < SATURATED.exchanges) return;
    const untilMs = nowMs + this.#roundTripMs + WATCH_MS.after;
    const watch = (): void => {
      if (this.clock.nowMs() > untilMs) return;
      this.#cancel = this.clock.after(0, watch);
      this.look();
    };
    this.#cancel = this.clock.after(this.#roundTripMs - WATCH_MS.before, watch);
  }

  stop(): void {
    this.#cancel?.();
  }
}
