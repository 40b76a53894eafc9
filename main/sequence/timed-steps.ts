import { formatDuration } from '../../shared/runs/time';
import { sleep, type Clock } from '../clock';

/** Of a step's time: what may be added to it without a word. */
const HARMLESS_SHARE = 0.05;
/** A timer on a busy PC, or a clock that is corrected, is out by less. */
const SHORTEST_SLEEP_S = 1;

/**
 * Finds the checks that a pause, or a PC that slept, has spoiled. A test is timed from one step that sets, moves or
 * asks to the next. A pause anywhere between the two adds to the waits there, whether it comes before or after them.
 */
export class TimedSteps {
  /** All of the run's pauses so far. */
  pausedS = 0;
  #shortest: { seconds: number; number: string } | undefined;
  #added = { seconds: 0, by: '' };
  #spoiled: string | undefined;

  constructor(private readonly clock: Clock) {}

  paused(seconds: number): void {
    this.pausedS += seconds;
    this.#add(seconds, 'A pause');
  }

  /** For a step that waits this long, or no longer than this. */
  give(seconds: number, number: string): void {
    if (seconds > 0 && seconds < (this.#shortest?.seconds ?? Infinity)) this.#shortest = { seconds, number };
  }

  async wait(seconds: number, number: string, signal: AbortSignal): Promise<void> {
    const { clock } = this;
    const [startMs, wallMs] = [clock.nowMs(), clock.wallMs()];
    this.give(seconds, number);
    await sleep(clock, seconds * 1000, signal);
    // The steady clock runs on through sleep on Windows, and stands still on Linux and macOS.
    const lateS = Math.max(clock.nowMs() - startMs, clock.wallMs() - wallMs) / 1000 - seconds;
    if (lateS > SHORTEST_SLEEP_S) this.#add(lateS, "The PC's sleep");
  }

  /** Something rests on the time that has passed: a reading, or how long an output was on. */
  rely(): void {
    const { seconds = Infinity, number } = this.#shortest ?? {};
    if (this.#added.seconds <= HARMLESS_SHARE * seconds) return;
    this.#spoiled ??= `${this.#added.by} added ${formatDuration(this.#added.seconds)} to the ${formatDuration(seconds)} of step ${number}.`;
  }

  restart(): void {
    this.#shortest = undefined;
    this.#added = { seconds: 0, by: '' };
  }

  /** For a check: why it proves nothing, if that is so. */
  spoiled(): string | undefined {
    this.rely();
    return this.#spoiled;
  }

  /** A part is timed by its own steps alone. */
  forget(): void {
    this.restart();
    this.#spoiled = undefined;
  }

  #add(seconds: number, by: string): void {
    this.#added = { seconds: this.#added.seconds + seconds, by };
  }
}
