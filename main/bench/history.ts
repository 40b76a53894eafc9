import type { Reading } from '../../shared/bench/io-state';
import { renamedKeys } from '../../shared/bench/renames';
import type { BenchEvent } from '../../shared/bench/state';
import type { Points, Span } from '../../shared/chart/reduce';
import { firstFrom } from '../../shared/chart/search';
import { OUTPUT_LAG_MS, XyCloud, type XyPoints } from '../../shared/chart/xy';
import type { Clock } from '../clock';
import { ChannelHistory } from './history-channel';

const MOST_EVENTS_KEPT = 10_000;
const MOST_EVENTS_SHOWN = 300;
const SMALLEST_SLEEP_MS = 2000;
/** Readings of two channels make a point when they are no further apart, as they make a row of a recording. */
const PAIR_MS = 100;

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
  #channels = new Map<string, ChannelHistory>();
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
  add({ channel, atMs, value }: Pick<Reading, 'channel' | 'atMs' | 'value'>, silentMs: number): void {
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

  /** All at once, so two names may swap. */
  rename(names: ReadonlyMap<string, string>): void {
    this.#channels = renamedKeys(this.#channels, names);
  }

  /** With `held`, x keeps each value until its next, as an output does. `whole` is false when the span goes back too far. */
  pairs(x: string, y: string, span: Span, held: boolean): XyPoints & { whole: boolean } {
    const cloud = new XyCloud();
    const xs = this.#channels.get(x)?.readings([span[0] - OUTPUT_LAG_MS, span[1]]);
    const ys = this.#channels.get(y)?.readings(span);
    if (!xs || !ys) return { ...cloud.result(), whole: true };
    const timeAt = (index: number): number => xs.timesMs[index] ?? Infinity;
    const partnerOf = (atMs: number): number => {
      const next = firstFrom(atMs, xs.timesMs.length, timeAt);
      const settled = xs.values[firstFrom(atMs - OUTPUT_LAG_MS, xs.timesMs.length, timeAt) - 1];
      if (held) return settled === xs.values[next - 1] ? next - 1 : -1;
      const nearest = Math.abs(timeAt(next - 1) - atMs) < Math.abs(timeAt(next) - atMs) ? next - 1 : next;
      return Math.abs(timeAt(nearest) - atMs) <= PAIR_MS ? nearest : -1;
    };
    ys.timesMs.forEach((atMs, index) => {
      const xValue = xs.values[partnerOf(atMs)] ?? NaN;
      const yValue = ys.values[index] ?? NaN;
      const isInSpan = atMs >= span[0] && atMs <= span[1];
      if (isInSpan && !Number.isNaN(xValue + yValue)) cloud.add(xValue, yValue);
    });
    return { ...cloud.result(), whole: xs.whole && ys.whole };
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
