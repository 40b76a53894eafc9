import type { Cancel, Clock } from '../../../clock';
import type { LineQueue, Release } from '../../../transport/line-queue';
import type { RoundTrips } from '../../../transport/round-trips';
import type { AsciiCommand } from './command';

/** With less delay than this there is nothing to gain. */
const WORTH_IT_FROM_MS = 4;
const MOST_IN_FLIGHT = 4;

/** What a write sets outright. Writes to different things come to the same in any order, even when repeated. */
export function subjectOf({ address, axis, text }: Required<AsciiCommand>): string | undefined {
  const [subject] =
    /^(move(?= abs )|trigger \d+ (when|action [ab])|io set do \d+(?= [01]$))/.exec(text) ?? [];
  return subject && `${address} ${axis} ${subject}`;
}

/**
 * Behind an adapter that holds replies back, lets the next command go once the device should have answered the last.
 * A prompt device then still has one command at a time, which is the only depth known to be safe. A slow one cannot be
 * told from a slow adapter and may have several, so the first command that goes unanswered ends this for the line.
 */
export class Overlap {
  readonly #inFlight = new Set<{ subject: string | undefined; done: Promise<unknown> }>();
  #holder: { release: Release; freeAtMs: number; cancel?: Cancel } | undefined;
  #isEnabled = true;

  constructor(
    private readonly queue: LineQueue,
    private readonly clock: Clock,
    private readonly roundTrips: RoundTrips,
  ) {}

  get isOn(): boolean {
    return this.#isEnabled && (this.roundTrips.typical?.delayMs ?? 0) >= WORTH_IT_FROM_MS;
  }

  /** Undefined when no write is in flight that must end first: one to this subject, or without a subject, any. */
  writesBefore(subject: string | undefined): Promise<unknown> | undefined {
    const writes = [...this.#inFlight].filter(
      (each) => each.subject && each.subject === (subject ?? each.subject),
    );
    return writes.length > 0 ? Promise.allSettled(writes.map(({ done }) => done)) : undefined;
  }

  /** Runs an exchange that holds the queue, and gives the queue up `answeredInMs` from now if another is waiting. */
  async run<T>(
    exchange: () => Promise<T>,
    release: Release,
    answeredInMs: number,
    subject?: string,
  ): Promise<T> {
    const holder = (this.#holder = { release, freeAtMs: this.clock.nowMs() + answeredInMs });
    const flight = { subject, done: exchange() };
    this.#inFlight.add(flight);
    this.scheduleRelease();
    try {
      return await flight.done;
    } finally {
      this.#inFlight.delete(flight);
      if (this.#holder === holder) this.#cancelRelease();
      else this.scheduleRelease();
    }
  }

  /** Being punctual costs CPU time, so the timer runs only while it can serve. */
  scheduleRelease(): void {
    const holder = this.#holder;
    if (!holder || holder.cancel || !this.queue.hasWaiting || this.#inFlight.size >= MOST_IN_FLIGHT) return;
    const release = (): void => {
      this.#cancelRelease();
      holder.release();
    };
    holder.cancel = this.clock.after(holder.freeAtMs - this.clock.nowMs(), release, true);
  }

  /** A command that was sent while others were in flight went unanswered. */
  disable(): void {
    this.#isEnabled = false;
  }

  #cancelRelease(): void {
    this.#holder?.cancel?.();
    this.#holder = undefined;
  }
}
