import type { OutputValue } from '../../../shared/bench/io-config';
import type { ChannelSpec } from '../../../shared/bench/io-state';
import { BenchlineError } from '../../../shared/errors';
import { widthOf, type ModbusOutput, type ModbusProfile } from '../../../shared/profiles/modbus';
import type { Preview } from '../../../shared/profiles/preview';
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
import { icpInvertsOutputs, isIcp, type Ask } from './identify';
import type { AskOptions, ModbusLine, Target } from './line';
import { scaledChannels } from './ranges';
import { Registers, type SpanData } from './registers';
import { writeCoil, writeRegisters, type Span } from './request';
import { decode, encode, rangeOf, type Channel } from './values';

/** Another program on the network may change a range. */
const SETTINGS_KEPT_MS = 30_000;
/** A device may take a moment to show what was written. */
const READ_BACK = { tries: 4, pauseMs: 60 };

type Output = Channel & ModbusOutput;

function spanOf(channel: Channel & Pick<ModbusOutput, 'readTable'>): Span {
  return { table: channel.readTable ?? channel.table, register: channel.register, count: widthOf(channel) };
}

/** The value first, then its fault bit, which is thus never older. */
function spansOf(channel: Channel): Span[] {
  const { fault } = channel;
  return [spanOf(channel), ...(fault ? [{ table: fault.table, register: fault.register, count: 1 }] : [])];
}

function valueOf(channel: Channel, data: SpanData = '', faultBit?: SpanData): ChannelValue {
  if (typeof data === 'string') return { value: null, reason: data };
  if (typeof faultBit === 'string') return { value: null, reason: faultBit };
  return channel.fault && faultBit?.[0]
    ? { value: null, reason: channel.fault.reason }
    : decode(channel, data);
}

/**
 * One Modbus device, as its profile describes it. `ModbusBus` makes one on each connection, for the bench to poll.
 * An M-7000's restart flag is not read, and an M-7024 is read back from its set value, not its slewing output.
 */
export class ModbusDevice implements IoDevice {
  readonly description: string;
  inputs: ChannelSpec[] = [];
  outputs: ChannelSpec[] = [];
  rangeCodes: number[] | undefined;
  readonly #registers: Registers;
  readonly #freshness: Freshness;
  #channels: { inputs: Channel[]; outputs: Output[] };
  #settingsDueMs = -Infinity;
  /** Counts the calls of `forgetSettings`, so that a read can tell that one overlapped it. */
  #settingsVersion = 0;
  /** Until then, an input may still hold a count from before its range was changed. */
  #convertedByMs = -Infinity;

  constructor(
    private readonly line: ModbusLine,
    private readonly target: Target,
    private readonly profile: ModbusProfile,
  ) {
    const { inputs, outputs, mostRegisters, updateMs } = profile;
    this.description = describeChannels(profile);
    this.#channels = profile;
    this.#registers = new Registers(line, target, [...inputs, ...outputs].flatMap(spansOf), mostRegisters);
    this.#freshness = new Freshness(line.clock, updateMs);
  }

  /** After something may have been written behind its back. */
  forgetSettings(): void {
    this.#settingsDueMs = -Infinity;
    this.#settingsVersion++;
  }

  /** Reads the ranges and the outputs' polarity that the device is set to, if they may have changed. */
  async renewSettings({ priority, signal }: CallOptions): Promise<void> {
    const { line, target, profile } = this;
    // A stop waits for nothing that is only routine.
    const isDue =
      priority === 'stop' ? this.#settingsDueMs === -Infinity : line.clock.nowMs() >= this.#settingsDueMs;
    if (!isDue) return;
    const version = this.#settingsVersion;
    const ask: Ask = (request) => line.ask(target, request, { priority, signal });
    const channels = await scaledChannels(ask, profile);
    const canInvert = isIcp(profile.model) && profile.outputs.some(({ table }) => table === 'coil');
    if (canInvert && (await icpInvertsOutputs(ask)))
      channels.outputs = channels.outputs.map((output) => ({ ...output, isInverted: true }));
    const hasNewRanges = this.rangeCodes !== undefined && String(this.rangeCodes) !== String(channels.codes);
    if (hasNewRanges) this.#convertedByMs = line.clock.nowMs() + (profile.updateMs ?? 0);
    this.#channels = channels;
    this.rangeCodes = channels.codes;
    this.inputs = channels.inputs.map(inputSpec);
    this.outputs = channels.outputs.map((output, channel) =>
      outputSpec({ ...output, range: rangeOf(output) }, channel),
    );
    if (version !== this.#settingsVersion) return;
    this.#settingsDueMs = profile.ranges || canInvert ? line.clock.nowMs() + SETTINGS_KEPT_MS : Infinity;
  }

  async ping(options: CallOptions): Promise<void> {
    const first = this.profile.inputs[0] ?? this.profile.outputs[0];
    if (first) await this.#registers.ping(spanOf(first), options);
  }

  async read(inputs: readonly ChannelSpec[], options: ReadOptions): Promise<InputValues> {
    const { priority, signal } = options;
    await this.renewSettings(options);
    const read = (fromMs: number | undefined) =>
      this.#underPresentSettings(options, async () => {
        const waitMs = this.#convertedByMs - this.line.clock.nowMs();
        if (waitMs > 0) await sleep(this.line.clock, waitMs, signal);
        const channels = inputs.map(({ channel }) => this.#input(channel));
        return this.#read(channels, { priority, signal, fresh: fromMs !== undefined });
      });
    return { values: await this.#freshness.read(inputs, options, read) };
  }

  freshReadMs(inputs: readonly ChannelSpec[], samples: number): number {
    const requests = this.#registers.requestsFor(
      inputs.flatMap(({ channel }) => spansOf(this.#input(channel))),
    );
    return (
      samples *
      requests.reduce((sum, request) => sum + this.line.exchangeMs(request), this.profile.updateMs ?? 0)
    );
  }

  async readOutputs(channels: readonly number[], options: CallOptions): Promise<(OutputValue | undefined)[]> {
    return this.#underPresentSettings(options, async () => {
      const outputs = channels.map((channel) => this.#output(channel));
      const values = await this.#read(outputs, options);
      return values.map(({ value }, index) => {
        if (value === null) return undefined;
        return outputs[index]?.table === 'coil' ? value === 1 : value;
      });
    });
  }

  checkOutput(channel: number, value: number): void {
    const { label, problem } = this.#output(channel);
    const device = this.target.label;
    if (problem)
      throw new BenchlineError('unsupported', `"${label}" of the ${device} cannot be set: ${problem}.`);
    checkRange(channelAt(this.outputs, channel, device), value, device);
  }

  async setOutput(channel: number, value: OutputValue, options: CallOptions): Promise<OutputValue> {
    const { line, target } = this;
    const { priority = 'write', signal } = options;
    await this.renewSettings({ priority, signal });
    const output = this.#output(channel);
    const isCoil = output.table === 'coil';
    if (!isCoil) this.checkOutput(channel, Number(value));
    const bytes = encode(output, Number(value));
    const multiple = this.profile.writes === 'multiple';
    const request = isCoil
      ? writeCoil(output.register, bytes[0] === 1, multiple)
      : writeRegisters(output.register, bytes, multiple);
    await line.ask(target, request, { priority, signal });

    const { data, isConfirmed } = await this.#readBack(spanOf(output), bytes, { priority, signal });
    const result = valueOf(output, data);
    const reported = result.value === null ? result.reason : isCoil ? result.value === 1 : result.value;
    if (isConfirmed && typeof reported !== 'string') return reported;
    throw unconfirmed(channelAt(this.outputs, channel, target.label), target.label, value, reported);
  }

  async preview(list: 'inputs' | 'outputs', index: number): Promise<Preview> {
    await this.renewSettings({});
    const channel = list === 'inputs' ? this.#input(index) : this.#output(index);
    const [data, faultBit] = await this.#registers.read(spansOf(channel), { attempts: 1 });
    const words =
      typeof data === 'object'
        ? (data.toString('hex').toUpperCase().match(/.{4}/g)?.join(' ') ?? String(data[0]))
        : '';
    return { raw: words, result: valueOf(channel, data, faultBit), unit: channel.unit };
  }

  /** Reads again if a typed command may have changed the scaling meanwhile. */
  async #underPresentSettings<T>(options: CallOptions, read: () => Promise<T>): Promise<T> {
    for (;;) {
      const version = this.#settingsVersion;
      await this.renewSettings(options);
      const result = await read();
      if (version === this.#settingsVersion) return result;
    }
  }

  /** A late reply can show the wanted bytes by chance, so they must be seen once more for each that is possible. */
  async #readBack(
    span: Span,
    wanted: Buffer,
    options: CallOptions,
  ): Promise<{ data?: SpanData; isConfirmed: boolean }> {
    const lateReplies = (): number =>
      Math.max(
        ...this.#registers.requestsFor([span]).map((request) => this.line.lateReplies(this.target, request)),
      );
    let matches = 0;
    let misses = 0;
    for (;;) {
      const [data] = await this.#registers.read([span], { ...options, skipHoldOff: true });
      if (typeof data === 'object' && data.equals(wanted)) {
        if (++matches > lateReplies()) return { data, isConfirmed: true };
      } else {
        if (++misses >= READ_BACK.tries + lateReplies()) return { data, isConfirmed: false };
        await sleep(this.line.clock, READ_BACK.pauseMs, options.signal);
      }
    }
  }

  async #read(channels: readonly Channel[], options: AskOptions): Promise<ChannelValue[]> {
    const data = await this.#registers.read(channels.flatMap(spansOf), options);
    return channels.map((channel) => valueOf(channel, data.shift(), channel.fault && data.shift()));
  }

  #input(channel: number): Channel {
    return channelAt(this.#channels.inputs, channel, this.target.label);
  }

  #output(channel: number): Output {
    return channelAt(this.#channels.outputs, channel, this.target.label);
  }
}
