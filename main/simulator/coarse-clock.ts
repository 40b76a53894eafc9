import type { Clock } from '../clock';

const WINDOWS_TICK_MS = 15.625;

/** A PC whose timers fire only on a tick. A punctual wait stays awake through its last tick, and so is on time. */
export function coarseClock(exact: Clock, tickMs = WINDOWS_TICK_MS): Clock {
  return {
    nowMs: () => exact.nowMs(),
    wallMs: () => exact.wallMs(),
    after(delayMs, callback, punctual) {
      if (punctual || delayMs <= 0) return exact.after(delayMs, callback, punctual);
      const nowMs = exact.nowMs();
      return exact.after(Math.ceil((nowMs + delayMs) / tickMs) * tickMs - nowMs, callback);
    },
  };
}
