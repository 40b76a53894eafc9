import type { Reading } from '../../shared/bench/io-state';
import type { BenchEvent } from '../../shared/bench/state';
import type { Points, Span } from '../../shared/chart/reduce';
import type { Clock } from '../clock';
import { ChannelHistory } from './history-channel';

const MOST_EVENTS_KEPT = 10_000;
const MOST_EVENTS_SHOWN = 300;
const SMALLEST_SLEEP_MS = 2000;

/** Spread evenly, so that a crowded chart still shows where things happened. */
function thinned(events: BenchEvent[]): BenchEvent[] {
  const stride = Math.ceil(events.length / MOST_EVENTS_SHOWN);
  return events.filter((_event, index) => index % stride === 0);
}

/**
 * The last day of readings and events, in memory that does not grow. Its time counts from its creation, never goes
 * back, and includes the time for which the PC slept, which the steady clock leaves out on Linux and macOS.
 */
export class History {
  readonly #channels = new Map<string, ChannelHistory>();
  // Apart, so that a valve that cycles all night cannot push out a note or an alarm.
  readonly #switchings: BenchEvent[] = [];
  readonly #otherEvents: BenchEvent[] = [];
  #zeroMs: number;
  #wallAheadMs: number;

  constructor(private readonly clock: Clock) {
    this.#zeroMs = clock.nowMs();
    this.#wallAheadMs = clock.wallMs() - clock.nowMs();
  }

  nowMs(): number {
    return this.#timeOf(this.clock.nowMs());
  }

  /** See `ChannelHistory.add` for `silentMs`. */
  add({ channel, atMs, value }: Reading, silentMs: number): void {
    let history = this.#channels.get(channel);
    if (!history) this.#channels.set(channel, (history = new ChannelHistory()));
    history.add(this.#timeOf(atMs), value, silentMs);
  }

  addEvent(event: BenchEvent): void {
    const list = event.kind === 'output' ? this.#switchings : this.#otherEvents;
    if (list.push({ ...event, atMs: this.#timeOf(event.atMs) }) > MOST_EVENTS_KEPT) list.shift();
  }

  forget(channel: string): void {
    this.#channels.delete(channel);
  }

  points(channel: string, span: Span, columns: number): Points {
    const points = this.#channels.get(channel)?.points(span, columns);
    return points ?? { timesMs: new Float64Array(), values: new Float64Array() };
  }

  events([fromMs, toMs]: Span): BenchEvent[] {
    return [this.#switchings, this.#otherEvents].flatMap((list) =>
      thinned(list.filter(({ atMs }) => atMs >= fromMs && atMs <= toMs)),
    );
  }

  #timeOf(steadyMs: number): number {
    const wallAheadMs = this.clock.wallMs() - this.clock.nowMs();
    if (wallAheadMs - this.#wallAheadMs > SMALLEST_SLEEP_MS) this.#zeroMs -= wallAheadMs - this.#wallAheadMs;
    this.#wallAheadMs = wallAheadMs;
    return steadyMs - this.#zeroMs;
  }
}
