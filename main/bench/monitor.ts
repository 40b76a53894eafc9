import type { ChannelEdit } from '../../shared/bench/channel-edit';
import { channelsOf } from '../../shared/bench/channels';
import type { BenchConfig } from '../../shared/bench/config';
import type { LiveState, LiveView, LiveXy } from '../../shared/bench/live-state';
import { slowestPollMs } from '../../shared/bench/polling';
import { renamedKeys } from '../../shared/bench/renames';
import type { Span } from '../../shared/chart/reduce';
import type { Cancel } from '../clock';
import type { Bench } from './bench';
import { History } from './history';

const LEAST_STALE_MS = 2000;
const POLLS_MISSED = 3;

/** Where an analog output is in the history. No channel's name has a line break. */
const outputKey = (name: string): string => `\n${name}`;

/** Polls a bench for as long as it is open in the app, and keeps what the Live screen shows. */
export class Monitor {
  readonly #history: History;
  readonly #subscriptions: Cancel[];
  #config: BenchConfig;
  #units = new Map<string, string>();
  #staleAfterMs = new Map<string, number>();

  constructor(private readonly bench: Bench) {
    const history = (this.#history = new History(bench.clock));
    this.#config = bench.config;
    this.#configure();
    this.#subscriptions = [
      bench.edited.on((edit) => this.#follow(edit)),
      bench.io.changed.on(() => this.#followDevices()),
      bench.events.on((event) => history.addEvent(event)),
      bench.io.readings.on((readings) => {
        for (const reading of readings) history.add(reading, this.#staleAfter(reading.channel));
      }),
      bench.io.startPolling(),
    ];
  }

  state(): LiveState {
    const { io, clock } = this.bench;
    const inputs = io.inputs().map((input) => {
      const latest = io.latest(input.name);
      return {
        ...input,
        value: latest?.value ?? null,
        reason: latest?.value === null ? latest.reason : undefined,
        ageMs: latest ? clock.nowMs() - latest.atMs : 0,
        staleAfterMs: this.#staleAfter(input.name),
      };
    });
    return { inputs, outputs: io.outputs() };
  }

  /** `shown` is a span, or the length of one that ends now. */
  view(shown: Span | number, columns: number): LiveView {
    const nowMs = this.#history.nowMs();
    const span = this.#spanOf(shown, nowMs);
    const { config, clock } = this.bench;
    return {
      span,
      nowMs,
      wallOffsetMs: clock.wallMs() - nowMs,
      points: new Map(
        channelsOf(config).map(({ name }) => [name, this.#history.points(name, span, columns)]),
      ),
      events: this.#history.events(span),
    };
  }

  /** `x` is a channel or an analog output. */
  xy(shown: Span | number, x: string, y: readonly string[]): LiveXy {
    const span = this.#spanOf(shown);
    const inputs = this.bench.io.inputs();
    const isOutput = !inputs.some(({ name }) => name === x);
    const key = isOutput ? outputKey(x) : x;
    const series = inputs
      .filter(({ name }) => y.includes(name))
      .map(({ name, unit = '', color }) => ({
        name,
        unit,
        color,
        ...this.#history.pairs(key, name, span, isOutput),
      }));
    return {
      x: { name: x, unit: this.#units.get(key) ?? '' },
      series,
      whole: series.every(({ whole }) => whole),
    };
  }

  close(): void {
    for (const cancel of this.#subscriptions) cancel();
  }

  #staleAfter(channel: string): number {
    return this.#staleAfterMs.get(channel) ?? LEAST_STALE_MS;
  }

  #spanOf(shown: Span | number, nowMs = this.#history.nowMs()): Span {
    return typeof shown === 'number' ? [nowMs - shown, nowMs] : shown;
  }

  /** A history follows its channel to a new name, and ends when its numbers no longer mean the same. */
  #follow({ renames, changed, lostOutputs }: ChannelEdit): void {
    for (const name of [...changed, ...[...lostOutputs].map(outputKey)]) this.#history.forget(name);
    const outputs = [...renames.outputs].map(([was, is]) => [outputKey(was), outputKey(is)] as const);
    const names = new Map([...renames.channels, ...outputs]);
    this.#history.rename(names);
    this.#units = renamedKeys(this.#units, names);
    this.#configure();
  }

  #configure(): void {
    const config = (this.#config = this.bench.config);
    this.#staleAfterMs = new Map(
      channelsOf(config).map(({ name }) => [
        name,
        Math.max(LEAST_STALE_MS, POLLS_MISSED * slowestPollMs(config, [name])),
      ]),
    );
    this.#followDevices();
  }

  #followDevices(): void {
    const { io, clock } = this.bench;
    // While the bench takes on an edit, its names are not yet those of the history.
    if (this.#config !== this.bench.config) return;
    for (const { name, unit } of io.inputs()) this.#followUnit(name, unit);
    for (const { name, unit, kind, value } of io.outputs()) {
      if (kind !== 'analog') continue;
      this.#followUnit(outputKey(name), unit);
      const reading = {
        channel: outputKey(name),
        atMs: clock.nowMs(),
        value: value === null ? null : Number(value),
      };
      this.#history.add(reading, Infinity);
    }
  }

  /** After a change of range, yesterday's volts must not be drawn on today's axis of millivolts. */
  #followUnit(name: string, unit: string | undefined): void {
    if (unit === undefined) return;
    if ((this.#units.get(name) ?? unit) !== unit) this.#history.forget(name);
    this.#units.set(name, unit);
  }
}
