import type { Cancel, Clock } from '../clock';

/** So many exchanges in a row, each begun this soon after the reply before it, show a line with no time to spare. */
const SATURATED = { exchanges: 16, gapMs: 2 };
/** On a line that is slower than this, the time to wake up hardly counts. */
const QUICK_REPLY_MS = 10;

/**
 * Keeps the process awake for each reply on a fast line that is saturated, at the cost of a busy core. Waking from
 * sleep can take a millisecond, which at 115200 baud is a sixth of an exchange. Any other line costs nothing.
 */
export class ReplyWatch {
  #streak = 0;
  #sentMs = -Infinity;
  #heardMs = -Infinity;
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
    const sentMs = this.clock.nowMs();
    const tookMs = this.#heardMs - this.#sentMs;
    const keepsPace = tookMs > 0 && tookMs < QUICK_REPLY_MS && sentMs - this.#heardMs < SATURATED.gapMs;
    // One slow exchange does not end a long run of quick ones.
    this.#streak = keepsPace ? Math.min(this.#streak + 1, 4 * SATURATED.exchanges) : this.#streak >> 1;
    this.#sentMs = sentMs;
    if (this.#streak < SATURATED.exchanges) return;
    const watch = (): void => {
      if (this.clock.nowMs() > sentMs + QUICK_REPLY_MS) return;
      this.#cancel = this.clock.after(0, watch);
      this.look();
    };
    this.#cancel = this.clock.after(0, watch);
  }

  stop(): void {
    this.#cancel?.();
  }
}
