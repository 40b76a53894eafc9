import { inputsBehind, withSources } from '../../../shared/bench/channels';
import { hasRate, remembers, type ComputedConfig } from '../../../shared/bench/computed-config';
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
  /** The inputs behind it, and those of them that have been polled since it was last worked out. */
  inputs: string[];
  renewed: Set<string>;
  remembers: boolean;
  /** It goes by its inputs' conversions, and between those repeats its `last` result as they do. */
  hasRate: boolean;
  last?: Reading;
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

/** Works out the computed channels from the readings of others. Reads nothing itself. */
export class ComputedChannels {
  /** Each after those that it uses. */
  #channels: Channel[] = [];
  readonly #conversions: Conversions;
  /** The inputs behind a rate. */
  #paced = new Set<string>();

  constructor(
    private readonly context: Pick<BenchContext, 'config' | 'clock'>,
    renewalMs: (input: string) => number,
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

  /** A channel that still means the same keeps its past. */
  configure(edit?: ChannelEdit): void {
    const { config: bench } = this.context;
    const renamed = (name: string): string => edit?.renames.channels.get(name) ?? name;
    const unchanged = this.#channels.filter(({ config }) => !edit?.changed.has(config.name));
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
      };
    });
    this.#paced = new Set(this.#channels.flatMap(({ hasRate, inputs }) => (hasRate ? inputs : [])));
    if (edit) this.#conversions.follow(edit);
  }

  reset(name: string): void {
    const channel = this.#channels.find(({ config }) => config.name === name);
    channel?.formula.reset();
    delete channel?.last;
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
      const isBlind = hasRate && inputs.some((name) => latest.get(name)?.value === null);
      const worked =
        isDue || (isBlind && last) ? this.#evaluate(channel, (name) => latest.get(name)) : undefined;
      if (hasRate) channel.last = worked ?? last;
      const reading = channel.last ? { ...channel.last, channel: config.name, atMs } : worked;
      if (reading) latest.set(reading.channel, reading);
      return reading ?? [];
    });
  }

  /** Adds what `names` need to `known`, which has their inputs and the channels that remember. */
  complete(names: readonly string[], known: Map<string, Reading>): void {
    if (this.#channels.length === 0) return;
    const needed = withSources(this.context.config, names);
    for (const channel of this.#channels) {
      const { name } = channel.config;
      if (needed.has(name) && !channel.remembers)
        known.set(
          name,
          this.#evaluate(channel, (source) => known.get(source)),
        );
    }
  }

  /** A reading, with what a function of time must know of the inputs behind it. */
  #withPast({ hasRate }: Channel, reading: Reading | undefined, find: Find): FormulaInput | undefined {
    if (!reading || (reading.value !== null && !hasRate)) return reading;
    const inputs = this.#channels.find(({ config }) => config.name === reading.channel)?.inputs ?? [
      reading.channel,
    ];
    if (reading.value !== null) return { ...reading, atMs: this.#conversions.newestMs(inputs) };
    const isOverRange = inputs.map(find).some((input) => input?.value === null && input.beyond === 'above');
    return isOverRange ? { ...reading, beyond: 'above' } : reading;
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
    return { channel: config.name, atMs, value: null, reason };
  }
}
