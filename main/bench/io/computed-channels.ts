import { inputsBehind, usersOf, withSources } from '../../../shared/bench/channels';
import { hasRate, hasTotal, remembers, type ComputedConfig } from '../../../shared/bench/computed-config';
import type { InputInfo, Reading } from '../../../shared/bench/io-state';
import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import { evaluationOrder } from '../../../shared/formula/circles';
import { Formula, type FormulaInput } from '../../../shared/formula/evaluate';
import type { BenchContext } from '../contracts';
import { Conversions } from './conversions';

interface Channel {
  config: ComputedConfig;
  formula: Formula;
  /** From each name in `formula` to what that channel is called now: a total must outlive a rename. */
  names: Map<string, string>;
  /** The inputs behind it. */
  inputs: string[];
  /** Those of them that have been polled since it was last worked out. */
  renewed: Set<string>;
  remembers: boolean;
  /** It goes by its inputs' conversions, and between those repeats its `last` result as they do. */
  hasRate: boolean;
  last?: Reading;
  /** When the oldest reading in its last polled result was polled. */
  oldestMs: number;
}

type Find = (name: string) => Reading | undefined;

/** Notes which of a channel's inputs have news. Says whether all have now, or one has for the second time. */
function renew({ inputs, renewed, hasRate }: Channel, names: ReadonlySet<string>): boolean {
  const news = inputs.filter((name) => names.has(name));
  // A rate keeps the pace of its slowest input, whose whole step would otherwise fall into one short interval.
  const lapped = !hasRate && news.some((name) => renewed.has(name));
  if (lapped) renewed.clear();
  for (const name of news) renewed.add(name);
  const isComplete = renewed.size === inputs.length;
  if (isComplete) renewed.clear();
  return lapped || isComplete;
}

/**
 * Works out the computed channels, and owns the past of their moving averages, rates and totals.
 * It reads nothing itself: `ChannelReader` hands it each poll, and the readings that were taken on demand.
 */
export class ComputedChannels {
  /** Each after those that it uses. */
  #channels: Channel[] = [];
  readonly #conversions: Conversions;
  /** The inputs behind a rate. */
  #paced = new Set<string>();

  constructor(
    private readonly context: Pick<BenchContext, 'config' | 'clock' | 'report'>,
    private readonly renewalMs: (input: string) => number,
  ) {
    this.#conversions = new Conversions(renewalMs);
    this.configure();
  }

  /** The channels with a moving average, a rate or a total. They need every poll, and only polls may feed them. */
  get remembering(): string[] {
    return this.#channels.flatMap(({ config, remembers }) => (remembers ? config.name : []));
  }

  infos(): InputInfo[] {
    const { computed = [] } = this.context.config;
    return computed.map(({ name, unit = '', color }) => ({
      name,
      kind: 'analog',
      unit,
      color,
      computed: true,
    }));
  }

  /** A channel that still means the same keeps its past, which `previous` has when the bench was opened again. */
  configure(edit?: ChannelEdit, previous: ComputedChannels = this): void {
    const { config: bench } = this.context;
    const renamed = (name: string): string => edit?.renames.channels.get(name) ?? name;
    const earlier = previous.#channels;
    const unchanged = earlier.filter(({ config }) => !edit?.changed.has(config.name));
    const kept = new Map(unchanged.map((channel) => [renamed(channel.config.name), channel]));
    this.#channels = evaluationOrder(bench.computed ?? []).map((config) => {
      const before = kept.get(config.name);
      const formula = before?.formula ?? new Formula(config.formula);
      const now = (name: string): string => (before ? renamed(before.names.get(name) ?? name) : name);
      return {
        config,
        formula,
        names: new Map(formula.names.map((name) => [name, now(name)])),
        inputs: inputsBehind(bench, [config.name]).map(({ name }) => name),
        renewed: new Set(),
        remembers: remembers(config),
        hasRate: hasRate(config),
        last: before?.last,
        oldestMs: before?.oldestMs ?? -Infinity,
      };
    });
    this.#paced = new Set(this.#channels.flatMap(({ hasRate, inputs }) => (hasRate ? inputs : [])));
    if (!edit) return;
    this.#conversions.follow(edit, previous.#conversions);
    for (const { config } of earlier) {
      const name = renamed(config.name);
      const now = this.#find(name)?.config;
      if (now && !kept.has(name) && hasTotal(config) && hasTotal(now))
        this.context.report(
          'note',
          `"${name}" starts from 0 again, since what it adds up was changed.`,
          name,
        );
    }
  }

  reset(name: string): void {
    const channel = this.#find(name);
    channel?.formula.reset();
    delete channel?.last;
    this.startedOver(name);
  }

  /** This total or counter went back to 0, which no rate or moving average of it may span. */
  startedOver(name: string): void {
    for (const user of usersOf(this.context.config, name)) this.#interrupt(this.#find(user), 0);
  }

  /** Nothing was polled for this long, as when the PC slept. */
  interrupt(gapMs: number): void {
    for (const channel of this.#channels) this.#interrupt(channel, gapMs);
  }

  /** How far back a channel's moving averages and rates reach, by their formulas. */
  windowMs(name: string, conversionMs = 0): number {
    const channel = this.#find(name);
    const windowOf = (source: string): number =>
      this.windowMs(channel?.names.get(source) ?? source, conversionMs);
    return channel?.formula.windowMs(windowOf, conversionMs) ?? 0;
  }

  /** The longest that an input behind this channel takes to be converted again. */
  conversionMs(name: string): number {
    return Math.max(0, ...(this.#find(name)?.inputs ?? []).map(this.renewalMs));
  }

  /** Whether a polled result has whole windows, of nothing but conversions that started after `sinceMs`. */
  isAllAfter({ channel, atMs, value }: Reading, sinceMs: number): boolean {
    const firstPollMs = sinceMs + this.conversionMs(channel);
    if (atMs < firstPollMs + this.windowMs(channel)) return false;
    return value === null || (this.#find(channel)?.oldestMs ?? -Infinity) >= firstPollMs;
  }

  /** Whether an input behind this channel is missing among these readings. */
  lacksInput(name: string, readings: ReadonlyMap<string, Reading>): boolean {
    return this.#find(name)?.inputs.some((input) => readings.get(input)?.value === null) ?? false;
  }

  /**
   * What follows from one module's poll, whose readings are already in `latest`. A channel over several modules is
   * worked out once they have all been polled, or else at the pace of the fastest.
   */
  afterPoll(batch: readonly Reading[], latest: Map<string, Reading>): Reading[] {
    if (this.#channels.length === 0) return [];
    const polled = new Set(batch.map(({ channel }) => channel));
    const converted = batch.filter(
      (reading) => this.#paced.has(reading.channel) && this.#conversions.take(reading),
    );
    const atMs = batch[0]?.atMs ?? this.context.clock.nowMs();
    return this.#channels.flatMap((channel) => {
      const { config, inputs, hasRate, last } = channel;
      if (!inputs.some((name) => polled.has(name))) return [];
      const news = hasRate && last ? new Set(converted.map((reading) => reading.channel)) : polled;
      const isDue = renew(channel, news) && [...channel.names.values()].every((name) => latest.has(name));
      // An input that has gone missing is not covered up while the others take their turns.
      const wouldHideFailure = last !== undefined && this.lacksInput(config.name, latest);
      const result =
        isDue || wouldHideFailure ? this.#evaluate(channel, (name) => latest.get(name)) : undefined;
      if (result) channel.oldestMs = channel.formula.oldestMs;
      if (hasRate) channel.last = result ?? last;
      const reading = channel.last ? { ...channel.last, channel: config.name, atMs } : result;
      if (reading) latest.set(reading.channel, reading);
      return reading ?? [];
    });
  }

  /** Adds what `names` need to `known`, which has their inputs, and the channels that remember unless they lack one. */
  complete(names: readonly string[], known: Map<string, Reading>): void {
    if (this.#channels.length === 0) return;
    const needed = withSources(this.context.config, names);
    for (const channel of this.#channels) {
      const { name } = channel.config;
      if (!needed.has(name) || known.has(name)) continue;
      // Only polls may feed its own formula, so a copy gives the reason why it is missing.
      const formula = channel.remembers ? new Formula(channel.formula.text) : channel.formula;
      known.set(
        name,
        this.#evaluate({ ...channel, formula }, (source) => known.get(source)),
      );
    }
  }

  #find(name: string): Channel | undefined {
    return this.#channels.find(({ config }) => config.name === name);
  }

  #interrupt(channel: Channel | undefined, gapMs: number): void {
    channel?.formula.interrupt(gapMs);
    delete channel?.last;
  }

  /** A reading, with what a function of time must know of the inputs behind it. */
  #withPast({ hasRate }: Channel, reading: Reading | undefined, find: Find): FormulaInput | undefined {
    if (!reading) return undefined;
    const source = this.#find(reading.channel);
    const inputs = source?.inputs ?? [reading.channel];
    if (reading.value === null) {
      const isOverRange = inputs.map(find).some((input) => input?.value === null && input.beyond === 'above');
      return { ...reading, isOverRange };
    }
    const atMs = hasRate ? this.#conversions.newestMs(inputs) : reading.atMs;
    return { value: reading.value, atMs, oldestMs: source?.oldestMs ?? reading.atMs };
  }

  #evaluate(channel: Channel, find: Find): Reading {
    const { config, formula, names } = channel;
    const source: Find = (name) => find(names.get(name) ?? name);
    const times = formula.names.flatMap((name) => source(name)?.atMs ?? []);
    const atMs = times.length > 0 ? Math.max(...times) : this.context.clock.nowMs();
    const result = formula.evaluate((name) => this.#withPast(channel, source(name), find), atMs);
    if (result.value !== null) return { channel: config.name, atMs, ...result };
    // The formula would name a missing channel as it was called when the formula was made.
    const missing = formula.names.map(source).find((reading) => reading?.value === null);
    const reason =
      missing?.value === null ? `"${missing.channel}" is missing: ${missing.reason}` : result.reason;
    return { channel: config.name, atMs, ...result, reason };
  }
}
