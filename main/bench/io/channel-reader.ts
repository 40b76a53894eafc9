import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import { channelsOf, inputsBehind, withSources } from '../../../shared/bench/channels';
import type { InputConfig } from '../../../shared/bench/io-config';
import type { Reading } from '../../../shared/bench/io-state';
import { findNamed } from '../../../shared/bench/names';
import { throwIfAborted } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { BenchContext } from '../contracts';
import { until } from '../until';
import { ComputedChannels } from './computed-channels';
import type { IoModule } from './io-module';
import { Poller } from './poller';

/** Beyond the slowest module's time between polls. */
const POLL_PATIENCE_MS = 10_000;

export interface BenchReadOptions {
  /**
   * From a conversion that started after the call (`true`) or after this time on the bench's clock.
   * Fresh reads in a row are distinct conversions.
   */
  fresh?: boolean | number;
  signal?: AbortSignal;
}

/** Gives the readings of inputs and computed channels alike, by polling and on demand. */
export class ChannelReader {
  readonly readings = new Emitter<Reading[]>();
  readonly computed: ComputedChannels;
  #latest = new Map<string, Reading>();
  readonly #poller: Poller;
  #stopOwnPolling: Cancel | undefined;

  constructor(
    private readonly context: BenchContext,
    private readonly modules: readonly IoModule[],
    private readonly moduleOf: (input: InputConfig) => IoModule,
  ) {
    this.computed = new ComputedChannels(context, (name) => {
      const input = findNamed(context.config.inputs, name, 'input');
      return moduleOf(input).freshReadMs([input], 1);
    });
    this.#poller = new Poller(context.clock, modules, (readings) => {
      for (const reading of readings) this.#latest.set(reading.channel, reading);
      const computed = this.computed.afterPoll(readings, this.#latest);
      this.readings.emit(computed.length > 0 ? [...readings, ...computed] : readings);
    });
    this.#pollForMemories();
  }

  follow(edit: ChannelEdit): void {
    const kept = [...this.#latest.values()].filter(({ channel }) => !edit.changed.has(channel));
    this.#latest = new Map(
      kept.map((reading) => {
        const channel = edit.renames.channels.get(reading.channel) ?? reading.channel;
        return [channel, { ...reading, channel }];
      }),
    );
    this.computed.configure(edit);
    this.#poller.restart();
    this.#pollForMemories();
  }

  startPolling(fast: boolean): Cancel {
    // What is left from earlier polling must not go into a formula with what is new.
    if (!this.#poller.isRunning) this.#latest.clear();
    return this.#poller.start(fast);
  }

  latest(name: string): Reading | undefined {
    return this.#latest.get(name);
  }

  async read(names: readonly string[], { fresh, signal }: BenchReadOptions): Promise<Reading[]> {
    throwIfAborted(signal);
    const options = { fresh: fresh === true ? this.context.clock.nowMs() : fresh, signal };
    const batches = [...this.byModule(names)].map(([module, inputs]) => module.inputs.read(inputs, options));
    const known = new Map((await Promise.all(batches)).flat().map((reading) => [reading.channel, reading]));
    const { remembering } = this.computed;
    if (remembering.length > 0) {
      const needed = withSources(this.context.config, names);
      const wanted = remembering.filter((name) => needed.has(name));
      const sinceMs = fresh === undefined || fresh === false ? -Infinity : this.context.clock.nowMs();
      for (const reading of await this.#polled(wanted, sinceMs, signal)) known.set(reading.channel, reading);
    }
    this.computed.complete(names, known);
    return names.flatMap((name) => known.get(name) ?? []);
  }

  /** The inputs behind these channels. Throws for a name that the bench does not have. */
  byModule(names: readonly string[]): Map<IoModule, InputConfig[]> {
    const { config } = this.context;
    const channels = channelsOf(config);
    for (const name of names) findNamed(channels, name, 'input');
    const groups = new Map<IoModule, InputConfig[]>();
    for (const input of inputsBehind(config, names)) {
      const module = this.moduleOf(input);
      groups.set(module, [...(groups.get(module) ?? []), input]);
    }
    return groups;
  }

  close(): void {
    this.#poller.stop();
  }

  /** Their first polled readings after `sinceMs`. */
  async #polled(names: string[], sinceMs: number, signal: AbortSignal | undefined): Promise<Reading[]> {
    const { clock } = this.context;
    const found = (channel: string): Reading | undefined => {
      const reading = this.#latest.get(channel);
      return reading && reading.atMs > sinceMs ? reading : undefined;
    };
    const slowestMs = Math.max(0, ...this.modules.map(({ link }) => 1000 / (link.config.pollHz ?? Infinity)));
    const timeoutMs = this.#poller.isRunning ? POLL_PATIENCE_MS + slowestMs : 0;
    await until(() => names.every(found), this.readings, { clock, timeoutMs, signal });
    const reason = 'its inputs have not been polled';
    return names.map((channel) => found(channel) ?? { channel, atMs: clock.nowMs(), value: null, reason });
  }

  /** A total must miss nothing, whether or not anyone is looking. */
  #pollForMemories(): void {
    const stopEarlier = this.#stopOwnPolling;
    this.#stopOwnPolling = this.computed.remembering.length > 0 ? this.startPolling(false) : undefined;
    stopEarlier?.();
  }
}
