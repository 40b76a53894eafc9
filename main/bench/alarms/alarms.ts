import { acts, BLIND_GRACE_S, type ActiveAlarm } from '../../../shared/bench/alarm-state';
import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import { channelsOf } from '../../../shared/bench/channels';
import type { OutputValue } from '../../../shared/bench/io-config';
import { stateWords } from '../../../shared/bench/output-words';
import type { Renames } from '../../../shared/bench/renames';
import { limitWarning } from '../../../shared/bench/scaling';
import { BenchlineError } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { BenchContext } from '../contracts';
import type { BenchIo } from '../io/bench-io';
import type { Interlock } from '../io/interlock';
import { until } from '../until';
import { AlarmWatch, type WatchHost } from './alarm-watch';
import { HeldOutputs } from './held-outputs';

/** Long enough for an alarm that cannot see to trip. */
const FIRST_READING_TIMEOUT_MS = (BLIND_GRACE_S + 1) * 1000;

export interface AlarmHost extends BenchContext {
  readonly io: BenchIo;
  stopAll(reason: string, options: { byAlarm: true }): Promise<unknown>;
}

/** What is asked for has not been rounded by any module, and 0.005 A is not 0 A. */
const isSame = (asked: OutputValue, other: OutputValue | undefined): boolean =>
  Number(asked) === Number(other);

const isUndecided = ({ whyNoReading, tripped }: AlarmWatch): boolean =>
  whyNoReading !== undefined && tripped.size === 0;

/**
 * Watches the channels that have an alarm for as long as the bench is open, whatever the window is doing. It is also
 * the interlock that every write to an output has to pass.
 */
export class Alarms implements Interlock {
  readonly changed = new Emitter();
  /** A watch has had a reading, has tripped or has gone. */
  readonly #judged = new Emitter();
  #watches = new Map<string, AlarmWatch>();
  readonly #outputs: HeldOutputs;
  readonly #host: WatchHost;
  readonly #subscriptions: Cancel[];
  #stopPolling: Cancel | undefined;

  constructor(private readonly bench: AlarmHost) {
    const { io, clock, lines } = bench;
    this.#outputs = new HeldOutputs(bench, io);
    this.#host = {
      clock,
      lines,
      get config() {
        return bench.config;
      },
      unitOf: (channel) => io.inputs().find(({ name }) => name === channel)?.unit,
      tripped: (watch, text) => this.#tripped(watch, text),
      cleared: (watch, text) => this.#cleared(watch, text),
    };
    this.#subscriptions = [
      io.changed.on(() => this.#outputs.enforce()),
      io.readings.on((readings) => {
        for (const reading of readings) this.#watches.get(reading.channel)?.judge(reading);
        this.#judged.emit();
      }),
    ];
    this.#configure();
  }

  /** With a sentence, as an alarm begins to change an output. */
  get acted(): Emitter<string> {
    return this.#outputs.acted;
  }

  active(): ActiveAlarm[] {
    return [...this.#watches].flatMap(([channel, { tripped }]) =>
      [...tripped].map(([cause, text]) => ({ channel, cause, text })),
    );
  }

  /** For limits that lie beyond what their inputs can read. */
  warnings(): string[] {
    return this.bench.io.inputs().flatMap(({ name, range, unit }) => {
      const warning = limitWarning(this.#watches.get(name)?.alarm ?? {}, range, unit);
      return warning ? `The alarm on "${name}": ${warning}` : [];
    });
  }

  /** Resolves once each alarm that acts has read its channel or has tripped, or after the time that this should take. */
  async armed(): Promise<void> {
    const isArmed = (): boolean =>
      ![...this.#watches.values()].some((watch) => acts(watch.alarm) && isUndecided(watch));
    await until(isArmed, this.#judged, { clock: this.bench.clock, timeoutMs: FIRST_READING_TIMEOUT_MS });
  }

  /** Stop all is done once, as the alarm trips, so it would not end what began later. */
  assertNotStopped(): void {
    const text = [...this.#watches.values()].find(({ alarm, text }) => alarm.stopAll && text)?.text;
    if (text === undefined) return;
    throw new BenchlineError(
      'device-fault',
      `Stopped by an alarm: ${text} Nothing can run until that clears.`,
    );
  }

  /** For a typed command, which could set any output on its line. */
  assertNoHoldOn(line: string): void {
    for (const output of this.bench.config.outputs) {
      if (output.line !== line) continue;
      const held = this.heldBy(output.name);
      if (held) throw new BenchlineError('in-use', `${held} Only reads can be sent until that clears.`);
      const blind = [...this.#watches.values()].find(
        (watch) => isUndecided(watch) && (watch.alarm.stopAll || watch.alarm.set?.output === output.name),
      );
      if (blind) {
        const message = `The alarm that guards "${output.name}" cannot read "${blind.channel}" (${blind.whyNoReading}). Only reads can be sent until it does.`;
        throw new BenchlineError('in-use', message);
      }
    }
  }

  heldBy(output: string): string | undefined {
    const holder = this.#outputs.holderOf(output);
    if (!holder) return undefined;
    const { watch, value, stopped } = holder;
    const state = stopped ? '' : ` ${stateWords(value)}`;
    return `The alarm on "${watch.channel}" holds "${output}"${state}: ${watch.text}`;
  }

  allows(output: string, value: OutputValue): boolean {
    const holder = this.#outputs.holderOf(output);
    if (!holder || isSame(value, holder.value)) return true;
    return holder.stopped && isSame(value, this.#outputs.safeStateOf(output));
  }

  untilValid(output: string, value: OutputValue, signal: AbortSignal): Promise<void> | undefined {
    const blind = (): AlarmWatch | undefined =>
      [...this.#watches.values()].find((watch) => isUndecided(watch) && this.#guards(watch, output, value));
    if (!blind()) return undefined;
    const wait = { clock: this.bench.clock, timeoutMs: FIRST_READING_TIMEOUT_MS, signal };
    return until(() => !blind(), this.#judged, wait).then(() => {
      const watch = blind();
      if (!watch) return;
      const message = `"${output}" was not set: the alarm that guards it cannot read "${watch.channel}" (${watch.whyNoReading}).`;
      throw new BenchlineError('in-use', message, { name: output, alarm: watch.channel });
    });
  }

  /** Call it before anything else hears of an edit, so that no hold is left on a name that is gone. */
  follow({ renames }: ChannelEdit): void {
    this.#outputs.suspended(() => {
      this.#rename(renames);
      this.#configure();
    });
    this.changed.emit();
  }

  yieldToStop(): void {
    this.#outputs.yieldToStop();
  }

  close(): void {
    for (const cancel of this.#subscriptions) cancel();
    for (const watch of this.#watches.values()) watch.close();
    this.#stopPolling?.();
    this.#stopPolling = undefined;
    this.#outputs.close();
  }

  /** Whether a trip would undo this write. Going to the safe state never has to wait. */
  #guards({ alarm: { set, stopAll } }: AlarmWatch, output: string, value: OutputValue): boolean {
    const safe = this.#outputs.safeStateOf(output);
    if (set?.output !== output) return stopAll === true && safe !== undefined && !isSame(value, safe);
    const turnsDown = isSame(value, safe) && Math.abs(Number(value)) < Math.abs(Number(set.value));
    return !turnsDown && !isSame(value, set.value);
  }

  /** An alarm keeps its state, and its hold, under the new names. */
  #rename({ channels, outputs }: Renames): void {
    // A name may pass to a renamed channel from one that was removed.
    for (const name of channels.values()) if (!channels.has(name)) this.#retire(name);
    const watches = [...this.#watches.values()];
    for (const watch of watches) {
      const { set } = watch.alarm;
      watch.channel = channels.get(watch.channel) ?? watch.channel;
      if (set)
        watch.alarm = { ...watch.alarm, set: { ...set, output: outputs.get(set.output) ?? set.output } };
    }
    this.#watches = new Map(watches.map((watch) => [watch.channel, watch]));
  }

  #retire(name: string): void {
    const watch = this.#watches.get(name);
    this.#watches.delete(name);
    watch?.retire();
  }

  #configure(): void {
    const alarms = new Map(channelsOf(this.bench.config).map(({ name, alarm }) => [name, alarm]));
    for (const [name, watch] of this.#watches) {
      if (JSON.stringify(alarms.get(name)) !== JSON.stringify(watch.alarm)) this.#retire(name);
    }
    for (const [name, alarm] of alarms) {
      if (alarm && !this.#watches.has(name)) this.#watches.set(name, new AlarmWatch(name, alarm, this.#host));
    }
    const stopEarlier = this.#stopPolling;
    this.#stopPolling = this.#watches.size > 0 ? this.bench.io.startPolling() : undefined;
    stopEarlier?.();
    this.#judged.emit();
  }

  #tripped(watch: AlarmWatch, text: string): void {
    const { set, stopAll } = watch.alarm;
    // Reported before anything stops, so that the run which it ends still records it.
    this.bench.report('alarm', text, watch.channel);
    const stop = () => this.bench.stopAll(`Stopped by an alarm: ${text}`, { byAlarm: true });
    if (set ?? stopAll) this.#outputs.hold(watch, stopAll ? stop : undefined);
    this.changed.emit();
    this.#judged.emit();
  }

  #cleared(watch: AlarmWatch, text: string): void {
    if (watch.tripped.size === 0) this.#outputs.release(watch);
    this.bench.report('alarm-cleared', text, watch.channel);
    this.changed.emit();
  }
}
