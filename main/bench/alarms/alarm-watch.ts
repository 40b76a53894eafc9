import { acts, BLIND_GRACE_S, type AlarmCause } from '../../../shared/bench/alarm-state';
import { inputsBehind } from '../../../shared/bench/channels';
import type { AlarmConfig } from '../../../shared/bench/io-config';
import type { Reading } from '../../../shared/bench/io-state';
import { slowestPollMs } from '../../../shared/bench/polling';
import { readingWords } from '../../../shared/bench/scaling';
import { withUnit } from '../../../shared/numbers';
import type { Cancel } from '../../clock';
import type { BenchContext } from '../contracts';

/** A busy line is slow to poll and no less sound, so no reading at all is given longer than a failed one. */
const UNPOLLED_GRACE_S = 10;
const SIDES = { above: 'high', below: 'low' } as const;

export interface WatchHost extends Pick<BenchContext, 'config' | 'clock' | 'lines'> {
  unitOf(channel: string): string | undefined;
  tripped(watch: AlarmWatch, text: string): void;
  cleared(watch: AlarmWatch, text: string): void;
}

/** Judges the readings of one channel against its alarm. What a trip does is the business of `Alarms`. */
export class AlarmWatch {
  /** The sentence for each condition that holds. A sensor can fall silent while it is past a limit. */
  readonly tripped = new Map<AlarmCause, string>();
  /** Why it cannot see, until its first valid reading and after a failed one. */
  whyNoReading: string | undefined = 'it has not been read yet';
  #heardMs: number;
  #failingSinceMs: number | undefined;
  #cancelTimer: Cancel | undefined;

  constructor(
    public channel: string,
    public alarm: AlarmConfig,
    private readonly host: WatchHost,
  ) {
    this.#heardMs = host.clock.nowMs();
    this.#armTimeout();
  }

  /** What tripped it first. */
  get text(): string | undefined {
    return [...this.tripped.values()][0];
  }

  judge(reading: Reading): void {
    if (reading.value === null) return this.#judgeMissing(reading.reason, reading.beyond);
    const { value } = reading;
    this.#heardMs = this.host.clock.nowMs();
    this.#failingSinceMs = this.whyNoReading = undefined;
    const is = (): string => `"${this.channel}" is ${this.#valueWords(value)}`;
    const past = Object.values(SIDES).find((cause) => this.#isPast(cause, value));
    if (past) this.#pass(past, is);
    for (const cause of [...this.tripped.keys()]) {
      if (cause === past) continue;
      this.#clear(
        cause,
        cause === 'silent' ? `"${this.channel}" answers again.` : `${is()}, no longer too ${cause}.`,
      );
      if (cause === 'silent') this.#armTimeout();
    }
  }

  /** For an alarm that was edited or removed. */
  retire(): void {
    this.close();
    for (const cause of [...this.tripped.keys()])
      this.#clear(cause, `The alarm on "${this.channel}" was changed.`);
  }

  close(): void {
    this.#cancelTimer?.();
  }

  #judgeMissing(reason: string, beyond: keyof typeof SIDES | undefined): void {
    this.whyNoReading = reason.replace(/\.$/, '');
    // Off the scale is no measurement, so it clears nothing, but it is past any limit on that side.
    const cause = beyond && SIDES[beyond];
    if (cause && this.alarm[cause] !== undefined)
      this.#pass(cause, () => `"${this.channel}" is off its scale`);
    else if (this.#failingSinceMs === undefined) {
      this.#failingSinceMs = this.host.clock.nowMs();
      this.#armTimeout();
    }
  }

  #isPast(cause: 'high' | 'low', value: number): boolean {
    const limit = this.alarm[cause];
    if (limit === undefined) return false;
    const margin = this.tripped.has(cause) ? (this.alarm.hysteresis ?? 0) : 0;
    return cause === 'high' ? value > limit - margin : value < limit + margin;
  }

  /** When silence trips it as things stand, and after how long a silence. */
  #deadline(): { atMs: number; afterS: number } | undefined {
    const from = (sinceMs: number, afterS: number) => ({ atMs: sinceMs + afterS * 1000, afterS });
    if (this.alarm.silentS !== undefined) return from(this.#heardMs, this.alarm.silentS);
    if (!acts(this.alarm)) return undefined;
    if (this.#failingSinceMs !== undefined) return from(this.#failingSinceMs, BLIND_GRACE_S);
    if (this.tripped.size > 0) return from(this.host.clock.nowMs(), UNPOLLED_GRACE_S);
    const pollS = slowestPollMs(this.host.config, [this.channel]) / 1000;
    return from(this.#heardMs, Math.ceil(UNPOLLED_GRACE_S + pollS));
  }

  #armTimeout(): void {
    this.#cancelTimer?.();
    const { clock } = this.host;
    const due = this.#deadline();
    if (!due || this.tripped.has('silent')) return;
    this.#cancelTimer = clock.after(Math.max(0, due.atMs - clock.nowMs()), () => {
      if (this.#isConnecting()) {
        this.#heardMs = clock.nowMs();
        this.#failingSinceMs = undefined;
      }
      const { atMs = Infinity, afterS } = this.#deadline() ?? {};
      if (atMs > due.atMs) return this.#armTimeout();
      const why = this.whyNoReading === undefined ? '' : ` (${this.whyNoReading})`;
      this.#trip('silent', `"${this.channel}" has given no reading for ${afterS} s${why}.`);
    });
  }

  /** A line that is still being opened has had no chance to answer. */
  #isConnecting(): boolean {
    const { config, lines } = this.host;
    const needed = inputsBehind(config, [this.channel]).map(({ line }) => line);
    return lines.some(({ state }) => state.status === 'connecting' && needed.includes(state.name));
  }

  #pass(cause: 'high' | 'low', is: () => string): void {
    if (this.tripped.has(cause)) return;
    const limit = withUnit(this.alarm[cause] ?? NaN, this.host.unitOf(this.channel));
    this.tripped.delete(cause === 'high' ? 'low' : 'high');
    this.#trip(cause, `${is()}, ${cause === 'high' ? 'above' : 'below'} its limit of ${limit}.`);
  }

  /** Rounded, unless it would then seem to be on the other side of a limit. */
  #valueWords(value: number): string {
    const unit = this.host.unitOf(this.channel);
    const rounded = readingWords(value, unit);
    const { low, high } = this.alarm;
    const isNearLimit = [low, high].some(
      (limit) => limit !== undefined && readingWords(limit, unit) === rounded,
    );
    return isNearLimit ? withUnit(value, unit) : rounded;
  }

  #trip(cause: AlarmCause, text: string): void {
    this.tripped.set(cause, text);
    this.host.tripped(this, text);
  }

  #clear(cause: AlarmCause, text: string): void {
    this.tripped.delete(cause);
    this.host.cleared(this, text);
  }
}
