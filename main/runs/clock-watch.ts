import type { RunEvent } from '../../shared/runs/records';
import { formatDuration, formatOffset, offsetMinAt } from '../../shared/runs/time';
import type { Clock } from '../clock';

const SMALLEST_STEP_MS = 1000;
const SMALLEST_STANDSTILL_MS = 5000;

type Finding = Pick<RunEvent, 'kind' | 'text'>;

/** Notices what happened to time between two looks, which must come several times a second. */
export class ClockWatch {
  #last: { nowMs: number; wallMs: number };

  constructor(private readonly clock: Clock) {
    this.#last = { nowMs: clock.nowMs(), wallMs: clock.wallMs() };
  }

  look(): Finding[] {
    const last = this.#last;
    const now = (this.#last = { nowMs: this.clock.nowMs(), wallMs: this.clock.wallMs() });
    const passedMs = now.nowMs - last.nowMs;
    const stepMs = now.wallMs - last.wallMs - passedMs;
    const span = (ms: number): string => formatDuration(Math.abs(ms) / 1000);
    const found: Finding[] = [];
    // The steady clock runs on through sleep on Windows, and stands still on Linux and macOS.
    if (passedMs > SMALLEST_STANDSTILL_MS) {
      const text = `Nothing was recorded for ${span(passedMs)}: the PC slept or stood still.`;
      found.push({ kind: 'gap', text });
    }
    if (stepMs > SMALLEST_STEP_MS) {
      const text = `The PC slept for ${span(stepMs)}, or its clock was set forward. Elapsed time leaves that out.`;
      found.push({ kind: 'gap', text });
    }
    if (stepMs < -SMALLEST_STEP_MS) {
      found.push({ kind: 'clock', text: `The PC's clock was set back by ${span(stepMs)}.` });
    }
    const before = offsetMinAt(last.wallMs);
    const after = offsetMinAt(now.wallMs);
    if (before !== after) {
      const text = `Local time changed from UTC${formatOffset(before)} to UTC${formatOffset(after)}.`;
      found.push({ kind: 'clock', text });
    }
    return found;
  }
}
