import { LONGEST_BRIDGED_GAP_S } from '../../../shared/formula/over-time';
import type { Cancel, Clock } from '../../clock';

const LOOK_EVERY_MS = 1000;

/** Tells when the PC has slept or stood still. No poll fails then, so nothing else shows the gap. */
export class SleepWatch {
  #lastNowMs: number;
  #lastWallMs: number;
  #cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onGap: (gapMs: number) => void,
  ) {
    this.#lastNowMs = clock.nowMs();
    this.#lastWallMs = clock.wallMs();
    this.#lookLater();
  }

  /** Call it before using a reading, which may come ahead of the timer after waking. */
  look(): void {
    const nowMs = this.clock.nowMs();
    const wallMs = this.clock.wallMs();
    // The steady clock runs on through sleep on Windows, and stands still on Linux and macOS.
    const gapMs = Math.max(nowMs - this.#lastNowMs, wallMs - this.#lastWallMs);
    this.#lastNowMs = nowMs;
    this.#lastWallMs = wallMs;
    if (gapMs > LONGEST_BRIDGED_GAP_S * 1000) this.onGap(gapMs);
  }

  close(): void {
    this.#cancelTimer?.();
  }

  #lookLater(): void {
    this.#cancelTimer = this.clock.after(LOOK_EVERY_MS, () => {
      this.#lookLater();
      this.look();
    });
  }
}
