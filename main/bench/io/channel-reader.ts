import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import { channelsOf, inputsBehind, withSources } from '../../../shared/bench/channels';
import type { InputConfig } from '../../../shared/bench/io-config';
import type { Reading } from '../../../shared/bench/io-state';
import { findNamed } from '../../../shared/bench/names';
import { slowestPollMs } from '../../../shared/bench/polling';
import { throwIfAborted } from '../../../shared/errors';
import { formatDuration } from '../../../shared/runs/time';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { BenchContext } from '../contracts';
import { until } from '../until';
import { ComputedChannels } from './computed-channels';
import type { IoModule } from './io-module';
import { Poller } from './poller';
import { SleepWatch } from './sleep-watch';

/** Beyond the slowest module's time between polls. */
const POLL_TIMEOUT_MS = 10_000;
/** So that a wait of just a window's length is not found short by rounding. */
const WINDOW_SLACK_MS = 10;

/** When the conditions last changed, on the bench's clock. `what` follows "before", as in "step 3". */
export interface Change {
  atMs: number;
  what: string;
}

export interface BenchReadOptions {
  /**
   * From a conversion that started after the call (`true`) or after this time on the bench's clock.
   * Fresh reads in a row are distinct conversions. A moving average or a rate waits for a whole window of them.
   */
  fresh?: boolean | number;
  /** In place of that wait: the window may go back as far as this, and one that would go further is missing. */
  windowAfter?: Change;
  signal?: AbortSignal;
}

/**
 * Gives `BenchIo` the readings of inputs and computed channels alike, by polling and on demand.
 * It owns the poller, and each channel's latest polled reading.
 */
export class ChannelReader {
  readonly readings = new Emitter<Reading[]>();
  readonly computed: ComputedChannels;
  #latest = new Map<string, Reading>();
  readonly #poller: Poller;
  #stopOwnPolling: Cancel | undefined;
  #sleepWatch: SleepWatch | undefined;

  constructor(
    private readonly context: BenchContext,
    modules: readonly IoModule[],
    private readonly moduleOf: (input: InputConfig) => IoModule,
  ) {
    this.computed = new ComputedChannels(context, (name) => {
      const input = findNamed(context.config.inputs, name, 'input');
      return moduleOf(input).freshReadMs([input], 1);
    });
    this.#poller = new Poller(context.clock, modules, (readings) => {
      this.#sleepWatch?.look();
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

  async read(names: readonly string[], { fresh, windowAfter, signal }: BenchReadOptions): Promise<Reading[]> {
    throwIfAborted(signal);
    const options = { fresh: fresh === true ? this.context.clock.nowMs() : fresh, signal };
    const batches = [...this.byModule(names)].map(([module, inputs]) => module.inputs.read(inputs, options));
    const known = new Map((await Promise.all(batches)).flat().map((reading) => [reading.channel, reading]));
    const { remembering } = this.computed;
    if (remembering.length > 0) {
      const needed = withSources(this.context.config, names);
      const wanted = remembering.filter((name) => needed.has(name) && !this.computed.lacksInput(name, known));
      const polled = wanted.map((name) => this.#polled(name, { ...options, windowAfter }));
      for (const reading of await Promise.all(polled)) known.set(reading.channel, reading);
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
    this.#sleepWatch?.close();
  }

  /** A channel with a function of time, whose inputs have just been read. Only polls work it out. */
  async #polled(channel: string, { fresh, windowAfter, signal }: BenchReadOptions): Promise<Reading> {
    const { clock, config } = this.context;
    const { computed } = this;
    const askedMs = clock.nowMs();
    const windowMs = computed.windowMs(channel);
    const missing = (reason: string): Reading => ({ channel, atMs: clock.nowMs(), value: null, reason });
    // Only for conversions may a step be held up: it may have a valve open.
    if (windowAfter && askedMs + WINDOW_SLACK_MS < windowAfter.atMs + windowMs) {
      const remedy = `Wait ${formatDuration(windowMs / 1000)} first`;
      return missing(`its readings would go back to before ${windowAfter.what}. ${remedy}`);
    }
    const usable = (): Reading | undefined => {
      const reading = this.#latest.get(channel);
      if (!reading || typeof fresh !== 'number') return reading;
      if (reading.atMs <= askedMs) return undefined;
      const hasFailed = reading.value === null && computed.lacksInput(channel, this.#latest);
      // A total has no window, and its inputs were fresh when it was asked for.
      const hasNoWindow = computed.windowMs(channel, 1) === 0;
      const isNew = hasFailed || hasNoWindow || computed.isAllAfter(reading, windowAfter?.atMs ?? fresh);
      return isNew ? reading : undefined;
    };
    const expectedMs =
      computed.windowMs(channel, computed.conversionMs(channel)) + slowestPollMs(config, [channel]);
    const timeoutMs = this.#poller.isRunning ? 2 * expectedMs + POLL_TIMEOUT_MS : 0;
    await until(() => usable() !== undefined, this.readings, { clock, timeoutMs, signal });
    const reading = usable();
    // A row is timed by its earliest reading, which a slow poll must not put back.
    return reading
      ? { ...reading, atMs: Math.max(reading.atMs, askedMs) }
      : missing('its inputs have not been polled');
  }

  /** A total must miss nothing, whether or not anyone is looking. */
  #pollForMemories(): void {
    const isNeeded = this.computed.remembering.length > 0;
    const stopEarlier = this.#stopOwnPolling;
    this.#stopOwnPolling = isNeeded ? this.startPolling(false) : undefined;
    stopEarlier?.();
    this.#sleepWatch?.close();
    this.#sleepWatch = isNeeded
      ? new SleepWatch(this.context.clock, (gapMs) => this.computed.interrupt(gapMs))
      : undefined;
  }
}
