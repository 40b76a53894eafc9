import type { OutputValue } from '../../../shared/bench/io-config';
import type { ChannelSpec } from '../../../shared/bench/io-state';
import { hasCode } from '../../../shared/errors';
import type { TextInput, TextOutput, TextProfile } from '../../../shared/profiles/text';
import { toTyped } from '../../../shared/text/escapes';
import { numbersIn, pickNumber } from '../../../shared/text/numbers';
import { quoted, ReplyReader, wrongState } from '../../../shared/text/reply';
import { sleep } from '../../clock';
import type { CallOptions, ChannelValue, InputValues, IoDevice, ReadOptions } from '../io';
import {
  channelAt,
  checkRange,
  describeChannels,
  inputSpec,
  outputSpec,
  unconfirmed,
} from '../profiled/channels';
import { Freshness } from '../profiled/freshness';
import type { AskOptions, TextLine } from './line';
import { commandFor, confirms, reportedIn } from './outputs';
import type { StreamLine, TextStream } from './stream';

/** A streamed line that is older than this is no present value. */
const OLDEST_LINE_MS = 500;
/** An instrument may take a moment to show what was set. */
const READ_BACK = { tries: 4, pauseMs: 100 };
/** For estimates, until an exchange has been timed. */
const USUAL_TURNAROUND_MS = 20;

/** A reply, or why this one query got none. */
type Answer = string | { reason: string };

/** One text instrument, as its profile describes it. */
export class TextDevice implements IoDevice {
  readonly description: string;
  readonly inputs: ChannelSpec[];
  readonly outputs: ChannelSpec[];
  readonly #freshness: Freshness;
  readonly #readers: ReplyReader[];
  /** By channel: the streamed line that was last polled. */
  readonly #polled = new Map<number, number>();
  /** By query, with '' for the stream: how long the last reply took. */
  readonly #tookMs = new Map<string, number>();
  #lastAnswered: TextInput | TextOutput | undefined;

  constructor(
    private readonly line: TextLine,
    private readonly stream: TextStream,
    readonly profile: TextProfile,
  ) {
    this.description = describeChannels(profile);
    this.inputs = profile.inputs.map(inputSpec);
    this.outputs = profile.outputs.map(outputSpec);
    this.#freshness = new Freshness(line.clock, profile.updateMs);
    this.#readers = profile.inputs.map((input) => new ReplyReader(input, profile.decimalComma));
  }

  async ping(options: CallOptions): Promise<void> {
    const { outputs, inputs } = this.profile;
    const first = this.#lastAnswered ?? outputs[0] ?? inputs[0];
    const query = (first && 'when' in first && first.when?.query) || first?.query;
    if (first && query) await this.#ask({ ...first, query }, options);
    else if (inputs[0]) await this.#streamed(0, undefined, options.signal);
  }

  async read(inputs: readonly ChannelSpec[], options: ReadOptions): Promise<InputValues> {
    const { priority, signal } = options;
    const read = async (fromMs: number | undefined): Promise<ChannelValue[]> => {
      const answers = new Map<string, Promise<Answer>>();
      let last: Promise<unknown> = Promise.resolve();
      // Channels that share a query share its reply, and the first failure spares the other queries.
      const answer = (channel: TextInput, query: string): Promise<Answer> => {
        const key = `${query} ${this.#streams ? channel.field : ''}`;
        const ask = () =>
          this.#answer({ ...channel, query }, { priority, signal, fresh: fromMs !== undefined });
        const reply = answers.get(key) ?? last.then(ask);
        if (!answers.has(key)) last = reply;
        answers.set(key, reply);
        return reply;
      };
      return Promise.all(
        inputs.map(({ channel }) =>
          this.#input(channel).query ? this.#asked(channel, answer) : this.#streamed(channel, fromMs, signal),
        ),
      );
    };
    return { values: await this.#freshness.read(inputs, options, read) };
  }

  freshReadMs(inputs: readonly ChannelSpec[], samples: number): number {
    const queries = inputs.flatMap(({ channel }) => {
      const { query = '', when } = this.#input(channel);
      return when ? [when.query, query] : [query];
    });
    const tookMs = (query: string) =>
      this.#tookMs.get(query) ?? this.line.exchangeMs(query) + USUAL_TURNAROUND_MS;
    return (
      samples * [...new Set(queries)].reduce((sum, query) => sum + tookMs(query), this.profile.updateMs ?? 0)
    );
  }

  async readOutputs(channels: readonly number[], options: CallOptions): Promise<(OutputValue | undefined)[]> {
    const values: (OutputValue | undefined)[] = [];
    for (const output of channels.map((channel) => this.#output(channel))) {
      const reply = await this.#answer(output, options);
      const value =
        typeof reply === 'string' ? reportedIn(output, reply, this.profile.decimalComma) : undefined;
      values.push(typeof value === 'string' ? undefined : value);
    }
    return values;
  }

  checkOutput(channel: number, value: number): void {
    checkRange(channelAt(this.outputs, channel, this.profile.name), value, this.profile.name);
  }

  async setOutput(
    channel: number,
    value: OutputValue,
    { priority = 'write', signal }: CallOptions,
  ): Promise<OutputValue> {
    const { line, profile } = this;
    const { name, decimalComma } = profile;
    const output = this.#output(channel);
    if (output.command) this.checkOutput(channel, Number(value));
    for (let tries = 1; ; tries++) {
      // Nothing but the read-back shows that a command was lost, and setting a value twice does no harm.
      if (tries % 2 === 1)
        await line.sendCommand(profile, commandFor(output, value, decimalComma), { priority, signal });
      const reply = await this.#ask(output, { priority, signal, fresh: true });
      const reported = reportedIn(output, reply, decimalComma);
      if (typeof reported !== 'string' && confirms(output, value, reply, decimalComma)) return reported;
      if (tries === READ_BACK.tries)
        throw unconfirmed(channelAt(this.outputs, channel, name), name, value, reported);
      await sleep(line.clock, READ_BACK.pauseMs, signal);
    }
  }

  get #streams(): boolean {
    return this.profile.inputs.some(({ query }) => !query);
  }

  async #asked(
    channel: number,
    answer: (input: TextInput, query: string) => Promise<Answer>,
  ): Promise<ChannelValue> {
    const input = this.#input(channel);
    const { query = '', when } = input;
    if (when) {
      const state = await answer(input, when.query);
      if (typeof state !== 'string') return { value: null, ...state };
      const wrong = wrongState(input, state);
      if (wrong) return wrong;
    }
    const reply = await answer(input, query);
    return typeof reply === 'string' ? this.#valueIn(channel, reply) : { value: null, ...reply };
  }

  async #streamed(channel: number, fromMs: number | undefined, signal?: AbortSignal): Promise<ChannelValue> {
    const askedMs = this.line.clock.nowMs();
    const polled = this.#polled.get(channel) ?? 0;
    const isNew = ({ startMs, serial }: StreamLine): boolean =>
      fromMs === undefined ? serial > polled && startMs > askedMs - OLDEST_LINE_MS : startMs > fromMs;
    try {
      const { text, serial } = await this.stream.next(this.#input(channel), isNew, signal);
      if (fromMs === undefined) this.#polled.set(channel, serial);
      else this.#tookMs.set('', this.line.clock.nowMs() - askedMs);
      return this.#valueIn(channel, text);
    } catch (error) {
      const last = this.stream.lastSince(askedMs);
      if (!last || !hasCode(error, 'reply-timeout', 'bad-reply')) throw error;
      this.stream.forgetLayout();
      const advice = this.#input(channel).field
        ? ''
        : ', and where kinds of line take turns, give it a label';
      const reason = `lines come, such as ${quoted(last.text)}, but none with its number: check the profile${advice}`;
      return { value: null, reason };
    }
  }

  #valueIn(channel: number, text: string): ChannelValue {
    return channelAt(this.#readers, channel, this.profile.name).read(text);
  }

  /** An instrument says nothing to a query that it does not know, which must not take its other channels offline. */
  async #answer(channel: (TextInput | TextOutput) & { query: string }, options: AskOptions): Promise<Answer> {
    try {
      return await this.#ask(channel, options);
    } catch (error) {
      const other = this.#lastAnswered;
      if (!hasCode(error, 'reply-timeout') || !other?.query || other.query === channel.query) throw error;
      // One that it used to answer shows that it may have restarted, and needs its start commands again.
      if (this.#tookMs.delete(channel.query) && this.profile.start) throw error;
      await this.#ask({ ...other, query: other.query }, options);
      return {
        reason: `the instrument answers, but not to ${quoted(toTyped(channel.query))}: check the profile`,
      };
    }
  }

  async #ask(channel: (TextInput | TextOutput) & { query: string }, options: AskOptions): Promise<string> {
    const { line, profile } = this;
    const hasField = (text: string) =>
      pickNumber(numbersIn(text, profile.decimalComma), channel) !== undefined;
    const startMs = line.clock.nowMs();
    const reply = await line.ask(profile, channel.query, {
      ...options,
      accept: this.#streams ? hasField : undefined,
    });
    this.#tookMs.set(channel.query, line.clock.nowMs() - startMs);
    this.#lastAnswered = channel;
    return reply;
  }

  #input(channel: number): TextInput {
    return channelAt(this.profile.inputs, channel, this.profile.name);
  }

  #output(channel: number): TextOutput {
    return channelAt(this.profile.outputs, channel, this.profile.name);
  }
}
