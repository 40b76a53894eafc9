import type { ActiveAlarm, AlarmCause } from '../../shared/bench/alarm-state';
import type { AlarmConfig, InputConfig, OutputValue } from '../../shared/bench/io-config';
import type { InputInfo, OutputState, Reading } from '../../shared/bench/io-state';
import type { BenchEvent } from '../../shared/bench/state';
import { BenchlineError } from '../../shared/errors';
import { formatNumber } from '../../shared/numbers';
import type { Cancel } from '../clock';
import { Emitter } from '../emitter';
import { HeldOutputs } from './alarms-outputs';
import type { BenchContext } from './contracts';

export interface AlarmHost extends Pick<
  BenchContext,
  'config' | 'configChanged' | 'clock' | 'lines' | 'report'
> {
  readonly events: Emitter<BenchEvent>;
  readonly io: {
    readonly readings: Emitter<Reading[]>;
    readonly changed: Emitter;
    inputs(): InputInfo[];
    outputs(): OutputState[];
    startPolling(): Cancel;
    setOutput(name: string, value: OutputValue, options: { urgent: true }): Promise<void>;
  };
  stopAll(reason: string): Promise<unknown>;
}

interface Watch {
  input: InputConfig;
  alarm: AlarmConfig;
  /** The sentence for each condition that holds. A sensor can fall silent while it is past a limit. */
  tripped: Map<AlarmCause, string>;
  heardMs: number;
  cancelTimer?: Cancel;
}

const SIDES = { above: 'high', below: 'low' } as const;

function isPast(cause: 'high' | 'low', value: number, { alarm, tripped }: Watch): boolean {
  const limit = alarm[cause];
  if (limit === undefined) return false;
  const margin = tripped.has(cause) ? (alarm.hysteresis ?? 0) : 0;
  return cause === 'high' ? value > limit - margin : value < limit + margin;
}

/** Watches the channels that have an alarm for as long as the bench is open, whatever the window is doing. */
export class Alarms {
  readonly changed = new Emitter();
  readonly #watches = new Map<string, Watch>();
  readonly #outputs: HeldOutputs;
  readonly #subscriptions: Cancel[];
  #stopPolling: Cancel | undefined;

  constructor(private readonly bench: AlarmHost) {
    this.#outputs = new HeldOutputs(bench);
    this.#subscriptions = [
      bench.configChanged.on(() => this.#configure()),
      bench.io.readings.on((readings) => readings.forEach((reading) => this.#judge(reading))),
    ];
    this.#configure();
  }

  active(): ActiveAlarm[] {
    return [...this.#watches].flatMap(([channel, { tripped }]) =>
      [...tripped].map(([cause, text]) => ({ channel, cause, text })),
    );
  }

  /** Stop all is done once, as the alarm trips, so it would not end what began later. */
  assertNotStopped(): void {
    for (const { alarm, tripped } of this.#watches.values()) {
      const [text] = tripped.values();
      if (!alarm.stopAll || text === undefined) continue;
      throw new BenchlineError(
        'device-fault',
        `Stopped by an alarm: ${text} Nothing can run until that clears.`,
      );
    }
  }

  close(): void {
    for (const cancel of this.#subscriptions) cancel();
    for (const watch of this.#watches.values()) watch.cancelTimer?.();
    this.#stopPolling?.();
    this.#stopPolling = undefined;
    this.#outputs.close();
  }

  #configure(): void {
    const { inputs } = this.bench.config;
    for (const [name, watch] of this.#watches) {
      const alarm = inputs.find((input) => input.name === name)?.alarm;
      if (JSON.stringify(alarm) === JSON.stringify(watch.alarm)) continue;
      watch.cancelTimer?.();
      for (const cause of [...watch.tripped.keys()])
        this.#clear(watch, cause, `The alarm on "${name}" was changed.`);
      this.#watches.delete(name);
    }
    for (const input of inputs) {
      if (!input.alarm || this.#watches.has(input.name)) continue;
      const watch: Watch = {
        input,
        alarm: input.alarm,
        tripped: new Map(),
        heardMs: this.bench.clock.nowMs(),
      };
      this.#watches.set(input.name, watch);
      this.#awaitSilence(watch);
    }
    const stopEarlier = this.#stopPolling;
    this.#stopPolling = this.#watches.size > 0 ? this.bench.io.startPolling() : undefined;
    stopEarlier?.();
  }

  #awaitSilence(watch: Watch): void {
    const { alarm, input } = watch;
    if (alarm.silentS === undefined) return;
    const { clock, lines } = this.bench;
    const dueMs = watch.heardMs + alarm.silentS * 1000;
    const heardMs = watch.heardMs;
    watch.cancelTimer = clock.after(Math.max(0, dueMs - clock.nowMs()), () => {
      // A line that is still being opened has had no chance to answer.
      const line = lines.find(({ config }) => config.name === input.line);
      if (line?.state.status === 'connecting') watch.heardMs = clock.nowMs();
      if (watch.heardMs !== heardMs) this.#awaitSilence(watch);
      else this.#trip(watch, 'silent', `"${input.name}" has given no reading for ${alarm.silentS} s.`);
    });
  }

  #judge(reading: Reading): void {
    const { channel } = reading;
    const watch = this.#watches.get(channel);
    if (!watch) return;
    if (reading.value === null) {
      // Off the scale is no measurement, so it clears nothing, but it is past any limit on that side.
      const cause = reading.beyond && SIDES[reading.beyond];
      if (cause && watch.alarm[cause] !== undefined)
        this.#pass(watch, cause, () => `"${channel}" is off its scale`);
      return;
    }
    const { value } = reading;
    watch.heardMs = this.bench.clock.nowMs();
    const is = (): string => `"${channel}" is ${this.#withUnit(channel, value)}`;
    const past = Object.values(SIDES).find((cause) => isPast(cause, value, watch));
    if (past) this.#pass(watch, past, is);
    for (const cause of [...watch.tripped.keys()]) {
      if (cause === past) continue;
      this.#clear(
        watch,
        cause,
        cause === 'silent' ? `"${channel}" answers again.` : `${is()}, no longer too ${cause}.`,
      );
      if (cause === 'silent') this.#awaitSilence(watch);
    }
  }

  #pass(watch: Watch, cause: 'high' | 'low', is: () => string): void {
    if (watch.tripped.has(cause)) return;
    const limit = this.#withUnit(watch.input.name, watch.alarm[cause] ?? NaN);
    watch.tripped.delete(cause === 'high' ? 'low' : 'high');
    this.#trip(watch, cause, `${is()}, ${cause === 'high' ? 'above' : 'below'} its limit of ${limit}.`);
  }

  #withUnit(channel: string, value: number): string {
    const unit = this.bench.io.inputs().find(({ name }) => name === channel)?.unit ?? '';
    return `${formatNumber(Number(value.toPrecision(6)))} ${unit}`.trim();
  }

  #trip(watch: Watch, cause: AlarmCause, text: string): void {
    const { name } = watch.input;
    const { set, stopAll } = watch.alarm;
    watch.tripped.set(cause, text);
    // Reported before anything stops, so that the run which it ends still records it.
    this.bench.report('alarm', text, name);
    if (stopAll) void this.bench.stopAll(`Stopped by an alarm: ${text}`);
    if (set) this.#outputs.hold(name, set.output, set.value);
    this.changed.emit();
  }

  #clear(watch: Watch, cause: AlarmCause, text: string): void {
    watch.tripped.delete(cause);
    if (watch.tripped.size === 0) this.#outputs.release(watch.input.name);
    this.bench.report('alarm-cleared', text, watch.input.name);
    this.changed.emit();
  }
}
