// Each kind of module in the role that the bench knows.

import type { OutputValue } from '../../../shared/bench/io-config';
import type { ChannelSpec } from '../../../shared/bench/io-state';
import type { RangeSpec } from '../../../shared/dcon/ranges';
import { BenchlineError } from '../../../shared/errors';
import type { CallOptions, ChannelValue, InputMask, InputValues, IoDevice, ReadOptions } from '../io';
import { AnalogInputModule } from './analog-input';
import type { AnalogOutputModule } from './analog-output';
import { DigitalModule, type DigitalState } from './digital';
import { readConfiguration } from './identify-requests';
import type { DconLine } from './line';
import { Link } from './link';
import type { AnyModule } from './open-module';
import { heldByWatchdog } from './output-write';
import { query } from './request';
import { watchdogOf } from './watchdog/for-module';
import type { DconWatchdog } from './watchdog/watchdog';

const DIGITAL_EXCHANGE_CHARS = 13;
const COUNTER_STATES = 0x10000;

const rangeFacts = (range: RangeSpec | undefined): Partial<ChannelSpec> =>
  range ? { unit: range.unit, range: [range.low, range.high], rangeLabel: range.label } : {};

const numbered = (length: number, spec: Omit<ChannelSpec, 'channel'>): ChannelSpec[] =>
  Array.from({ length }, (_, channel) => ({ ...spec, channel }));

/** A module with no channels. Each kind overrides what it has. */
export class DconDevice<Module extends AnyModule = AnyModule> implements IoDevice {
  readonly watchdog: DconWatchdog | undefined;
  protected readonly link: Link;

  constructor(
    protected readonly line: DconLine,
    readonly module: Module,
  ) {
    this.watchdog = watchdogOf(line, module);
    this.link = new Link(line, module.identity);
  }

  get description(): string {
    return this.module.model.description;
  }

  get rangeCodes(): number[] | undefined {
    return this.module.settings.rangeCodes;
  }

  get inputs(): readonly ChannelSpec[] {
    return [];
  }

  get outputs(): readonly ChannelSpec[] {
    return [];
  }

  ping(options: CallOptions): Promise<unknown> {
    return this.link.ask(readConfiguration(this.link.address), options);
  }

  /** An analog input takes the same command, with digits after it, for its channel mask, so it is not asked. */
  async hasRestarted(options: CallOptions): Promise<boolean> {
    if (this.module instanceof AnalogInputModule) return false;
    const request = query(
      this.link.address,
      ['$', '5'],
      'say whether it has restarted',
      /^[01]$/,
      ([flag]) => flag,
    );
    // Asking clears the flag, so it counts as a write: a doubtful answer must not be put to a vote.
    // If the reply is lost, the restart shows only by an output or a counter that has changed.
    const { signal, priority = 'read' } = options;
    return (await this.link.askWhileSupported({ ...request, kind: 'write' }, { signal, priority })) === '1';
  }

  read: IoDevice['read'] = async () => ({ values: [] });
  freshReadMs: IoDevice['freshReadMs'] = (_, samples) =>
    samples * this.line.exchangeMs(DIGITAL_EXCHANGE_CHARS);
  readOutputs: IoDevice['readOutputs'] = async () => [];
  checkOutput: IoDevice['checkOutput'] = () => undefined;
  setOutput: IoDevice['setOutput'] = () =>
    Promise.reject(new BenchlineError('unsupported', `The ${this.module.model.label} has no outputs.`));
}

class AnalogInputDevice extends DconDevice<AnalogInputModule> {
  /** Asked for at every poll, so it is made again only when the module's settings have been read again. */
  #known: { ranges: unknown; inputs: ChannelSpec[] } | undefined;

  override get inputs(): readonly ChannelSpec[] {
    const { module } = this;
    if (this.#known?.ranges === module.ranges) return this.#known.inputs;
    const inputs = module.ranges.map((range, channel): ChannelSpec => {
      const unit = module.unit(channel);
      // In the ohms format an RTD's range, which is in °C, says nothing about its readings.
      const facts = unit === range?.unit ? rangeFacts(range) : { unit, rangeLabel: range?.label };
      return { kind: 'analog', channel, ...facts };
    });
    this.#known = { ranges: module.ranges, inputs };
    return inputs;
  }

  get mask(): InputMask | undefined {
    const { enabled } = this.module.settings;
    return enabled && { enabled, set: (states, options) => this.module.setEnabled(states, options) };
  }

  override read = async (inputs: readonly ChannelSpec[], options: ReadOptions): Promise<InputValues> => {
    const channels = inputs.map(({ channel }) => channel);
    return { values: await this.module.readChannels(channels, options) };
  };

  override freshReadMs = (inputs: readonly ChannelSpec[], samples: number, enabledCount?: number): number =>
    this.module.freshReadMs(inputs.length, samples, enabledCount);
}

class DigitalDevice extends DconDevice<DigitalModule> {
  readonly #inputs = [
    ...numbered(this.module.model.inputs, { kind: 'digital' }),
    ...numbered(this.module.counterCount, { kind: 'counter', wrapsAt: COUNTER_STATES }),
  ];
  readonly #outputs = numbered(this.module.model.outputs, { kind: 'relay' });

  override get inputs(): readonly ChannelSpec[] {
    return this.#inputs;
  }

  override get outputs(): readonly ChannelSpec[] {
    return this.#outputs;
  }

  override read = async (inputs: readonly ChannelSpec[], options: ReadOptions): Promise<InputValues> => {
    let state: DigitalState | undefined;
    const counts = new Map<number, number>();
    for (const { kind, channel } of inputs)
      if (kind === 'counter') counts.set(channel, await this.module.readCounter(channel, options));
    // Last, so that the outputs in it are not old by the time they are handed on.
    if (inputs.some(({ kind }) => kind === 'digital')) state = await this.module.read(options);
    const values = inputs.map(({ kind, channel }): ChannelValue => ({
      value: Number(kind === 'counter' ? counts.get(channel) : state?.inputs[channel]),
    }));
    return { values, outputs: state?.outputs };
  };

  override readOutputs = async (channels: readonly number[], options: CallOptions) => {
    const { outputs } = await this.module.read(options);
    return channels.map((channel) => outputs[channel]);
  };

  override setOutput = async (
    channel: number,
    value: OutputValue,
    options: CallOptions,
  ): Promise<boolean> => {
    if (this.watchdog?.refusesWrites && options.priority !== 'stop')
      throw heldByWatchdog(this.link.label, `switch output ${channel}`);
    await this.module.set(channel, Boolean(value), options);
    return Boolean(value);
  };
}

class AnalogOutputDevice extends DconDevice<AnalogOutputModule> {
  override get outputs(): readonly ChannelSpec[] {
    return this.module.ranges.map((range, channel) => ({
      kind: 'analog-output',
      channel,
      ...rangeFacts(range),
    }));
  }

  override readOutputs = async (channels: readonly number[], options: CallOptions) => {
    const values: (number | undefined)[] = [];
    for (const channel of channels)
      values.push(this.module.ranges[channel] && (await this.module.read(channel, options)));
    return values;
  };

  override checkOutput = (channel: number, value: number): void => void this.module.check(channel, value);

  override setOutput = (channel: number, value: OutputValue, options: CallOptions): Promise<number> =>
    this.module.set(channel, Number(value), options);
}

export function asIoDevice(line: DconLine, module: AnyModule): IoDevice {
  if (module instanceof AnalogInputModule) return new AnalogInputDevice(line, module);
  return module instanceof DigitalModule
    ? new DigitalDevice(line, module)
    : new AnalogOutputDevice(line, module);
}
