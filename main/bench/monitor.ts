import type { LiveState, LiveView } from '../../shared/bench/live-state';
import type { Span } from '../../shared/chart/reduce';
import type { Cancel } from '../clock';
import type { Bench } from './bench';
import { History } from './history';

const LEAST_STALE_MS = 2000;
const POLLS_MISSED = 3;

/** Polls a bench for as long as it is open in the app, and keeps what the Live screen shows. */
export class Monitor {
  readonly #history: History;
  readonly #subscriptions: Cancel[];
  readonly #units = new Map<string, string>();
  #staleAfterMs = new Map<string, number>();

  constructor(private readonly bench: Bench) {
    const history = (this.#history = new History(bench.clock));
    this.#configure();
    this.#subscriptions = [
      bench.configChanged.on(() => this.#configure()),
      bench.io.changed.on(() => this.#followUnits()),
      bench.events.on((event) => history.addEvent(event)),
      bench.io.readings.on((readings) => {
        for (const reading of readings) history.add(reading, this.#staleAfter(reading.channel));
      }),
      bench.io.startPolling(),
    ];
    this.#followUnits();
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
    const span: Span = typeof shown === 'number' ? [nowMs - shown, nowMs] : shown;
    const { config, clock } = this.bench;
    return {
      span,
      nowMs,
      wallOffsetMs: clock.wallMs() - nowMs,
      points: new Map(config.inputs.map(({ name }) => [name, this.#history.points(name, span, columns)])),
      events: this.#history.events(span),
    };
  }

  close(): void {
    for (const cancel of this.#subscriptions) cancel();
  }

  #staleAfter(channel: string): number {
    return this.#staleAfterMs.get(channel) ?? LEAST_STALE_MS;
  }

  #configure(): void {
    const { inputs, modules } = this.bench.config;
    this.#staleAfterMs = new Map(
      inputs.map(({ name, line, address }) => {
        const pollHz = modules.find((module) => module.line === line && module.address === address)?.pollHz;
        return [name, Math.max(LEAST_STALE_MS, pollHz ? (POLLS_MISSED * 1000) / pollHz : 0)];
      }),
    );
  }

  /** After a change of range, yesterday's volts must not be drawn on today's axis of millivolts. */
  #followUnits(): void {
    for (const { name, unit } of this.bench.io.inputs()) {
      if (unit === undefined) continue;
      if ((this.#units.get(name) ?? unit) !== unit) this.#history.forget(name);
      this.#units.set(name, unit);
    }
  }
}
