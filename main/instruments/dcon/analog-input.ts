import { asSwitch } from '../../../shared/arguments';
import { findRange, type AnalogInputModel } from '../../../shared/dcon/models';
import type { RangeSpec } from '../../../shared/dcon/ranges';
import { formatOf, unitOf, type DataFormat, type ModuleSettings } from '../../../shared/dcon/settings';
import { BenchlineError } from '../../../shared/errors';
import { sleep } from '../../clock';
import type { CallOptions, ChannelValue, ReadOptions } from '../io';
import { readAnalogSetup, writeMask, type AnalogSetup } from './analog-setup';
import { missing, toValue, type Field } from './fields';
import { hex } from './frame';
import type { Link } from './link';
import { DconModule } from './module';
import { OpenSensors } from './open-sensors';
import { FIELD_CHARS, readInputs } from './read-inputs';
import type { Request } from './request';
import { RestartGuard } from './restart-guard';

/** The makers give the conversion rate as "about" so many a second. */
const RATE_MARGIN = 1.02;

/** Voltage, current, thermocouple and RTD inputs. */
export class AnalogInputModule extends DconModule<AnalogInputModel> {
  #setup: AnalogSetup = { rangeCodes: [], perChannel: false, enabled: [], maskDigits: 0 };
  #ranges: (RangeSpec | undefined)[] = [];
  #format: DataFormat = 'engineering';
  /** Where each channel's decimal point stood. It moves when the range is changed behind our back. */
  #decimals: (number | undefined)[] = [];
  readonly #freshReadAtMs: number[] = [];
  readonly #openSensors: OpenSensors;
  readonly #restarts: RestartGuard;

  /** @internal */
  constructor(link: Link, model: AnalogInputModel) {
    super(link, model);
    this.#openSensors = new OpenSensors(link, model.openCheck);
    this.#restarts = new RestartGuard(link.line.station(link.address));
  }

  /** One per channel; undefined for a range code that Benchline does not know. */
  get ranges(): readonly (RangeSpec | undefined)[] {
    return this.#ranges;
  }

  /** @internal */
  get hasRangePerChannel(): boolean {
    return this.#setup.perChannel;
  }

  /** @internal */
  override get settings(): ModuleSettings {
    const { rangeCodes, enabled, maskDigits } = this.#setup;
    return {
      ...super.settings,
      format: this.#format,
      rangeCodes,
      enabled: maskDigits > 0 ? enabled : undefined,
    };
  }

  unit(channel: number): string | undefined {
    return unitOf(this.#ranges[channel], this.#format);
  }

  /** In the channel's unit. Throws when the module gives no measurement, as for an open thermocouple. */
  async read(channel: number, options: ReadOptions = {}): Promise<number> {
    const [result = missing('invalid')] = await this.readChannels([channel], options);
    if (result.value !== null) return result.value;
    const details = { device: this.link.label, channel };
    throw new BenchlineError(
      'device-fault',
      `Channel ${channel} of the ${details.device}: ${result.reason}.`,
      details,
    );
  }

  readAll(options: ReadOptions = {}): Promise<ChannelValue[]> {
    return this.readChannels([...this.#ranges.keys()], options);
  }

  /** @internal Takes one exchange, however many channels are wanted. */
  async readChannels(
    channels: readonly number[],
    { fresh = false, ...options }: ReadOptions = {},
  ): Promise<ChannelValue[]> {
    for (const channel of channels) this.checkChannel(channel, this.#ranges.length, 'input');
    const { clock } = this.link.line;
    let sinceMs = fresh === true ? clock.nowMs() : fresh === false ? -Infinity : fresh;
    const lastFreshMs = Math.max(...channels.map((channel) => this.#freshReadAtMs[channel] ?? -Infinity));
    for (;;) {
      const change = this.lastChange;
      await this.refresh(options);
      const readyMs = Math.max(
        Math.max(sinceMs, change?.atMs ?? -Infinity) + this.conversionWaitMs(),
        fresh === false ? -Infinity : lastFreshMs + this.#cycleMs(),
      );
      if (readyMs > clock.nowMs()) await sleep(clock, readyMs - clock.nowMs(), options.signal, true);
      if (change !== this.lastChange) continue;
      const askedMs = clock.nowMs();
      const only = fresh !== false && channels.length === 1 ? channels[0] : undefined;
      const fields = await this.link.ask(this.#readRequest(only), options);
      const answeredMs = clock.nowMs();
      if (change !== this.lastChange || this.#decimalPointMoved(channels, fields)) continue;
      if (channels.some((channel) => this.#ranges[channel]?.unit === '°C')) {
        await this.#openSensors.check(fresh !== false, options);
      }
      const values = channels.map((channel) => this.#value(channel, fields[channel]));
      const seen = channels.map((channel, index) => ({
        channel,
        value: values[index]?.value ?? null,
        range: this.#ranges[channel],
      }));
      const startedMs = this.#restarts.check(seen, askedMs, answeredMs) ?? -Infinity;
      if (sinceMs < startedMs && askedMs < startedMs + this.conversionWaitMs()) {
        sinceMs = startedMs;
        continue;
      }
      if (fresh !== false) for (const channel of channels) this.#freshReadAtMs[channel] = answeredMs;
      return values;
    }
  }

  /**
   * The longest wait for every channel to hold a conversion that has yet to start: a channel that has just begun one
   * must wait for all the others, and then convert again.
   * @internal
   */
  conversionWaitMs(enabledCount = this.#enabledCount()): number {
    return this.#cycleMs(enabledCount + 1);
  }

  /** @internal How long `samples` fresh reads in a row take, of `channelCount` channels each. */
  freshReadMs(channelCount: number, samples: number, enabledCount = this.#enabledCount()): number {
    const fieldCount = channelCount === 1 ? 1 : this.#ranges.length;
    const chars = 6 + (fieldCount === 1 ? 1 : 0) + (this.link.checksum ? 4 : 0);
    const exchangeMs = this.link.line.exchangeMs(
      chars + fieldCount * (this.#format === 'hex' ? 4 : FIELD_CHARS),
    );
    return (
      this.conversionWaitMs(enabledCount) + (samples - 1) * this.#cycleMs(enabledCount) + samples * exchangeMs
    );
  }

  /** Fewer enabled channels are each renewed sooner. The module keeps this setting through a power cycle. */
  async setEnabled(states: readonly boolean[], options: CallOptions = {}): Promise<void> {
    const enabled = Array.from(states, (state, channel) =>
      asSwitch(state, `The state of channel ${channel} of the ${this.link.label}`),
    );
    const { maskDigits } = this.#setup;
    if (maskDigits === 0 || enabled.length !== this.#ranges.length || !enabled.includes(true)) {
      const cause =
        maskDigits === 0
          ? 'cannot switch channels off'
          : `needs at least one of its ${this.#ranges.length} channels on`;
      throw new BenchlineError('invalid-input', `The ${this.link.label} ${cause}.`, {
        device: this.link.label,
      });
    }
    await this.link.change(writeMask(this.address, enabled, maskDigits), options);
    await this.refresh(options);
    if (this.#setup.enabled.join() !== enabled.join()) throw this.link.unconfirmed('other channels are on');
  }

  /** @internal */
  protected async load(options: CallOptions): Promise<void> {
    this.#setup = await readAnalogSetup(this.link, this.model, options);
    this.#ranges = this.#setup.rangeCodes.map((code) => findRange(this.model, code));
    this.#format = formatOf(this.identity.configuration);
    this.#decimals = [];
  }

  #enabledCount(): number {
    return this.#setup.enabled.filter(Boolean).length;
  }

  #cycleMs(conversions = this.#enabledCount()): number {
    return (conversions * 1000 * RATE_MARGIN) / this.model.conversionHz;
  }

  #readRequest(only: number | undefined): Request<Field[]> {
    const change = this.lastChange;
    const request = readInputs(this.address, this.model.family, this.#format, this.#setup.enabled, only);
    // Under other settings the reply has another shape. It is then thrown away, not waited for.
    const anyReply = (reply: string) => (reply.startsWith('>') ? [] : undefined);
    return { ...request, parse: (reply) => (change === this.lastChange ? request.parse : anyReply)(reply) };
  }

  #decimalPointMoved(channels: readonly number[], fields: Field[]): boolean {
    for (const channel of channels) {
      const field = fields[channel];
      if (typeof field !== 'object' || !this.#setup.enabled[channel]) continue;
      if ((this.#decimals[channel] ??= field.decimals) === field.decimals) continue;
      this.link.line.markChanged(this.address);
      return true;
    }
    return false;
  }

  #value(channel: number, field: Field = 'invalid'): ChannelValue {
    const range = this.#ranges[channel];
    // Some modules go on sending a stale value, or zero, for a disabled channel.
    if (!this.#setup.enabled[channel]) return missing('disabled');
    if (!range) {
      const reason = `its range code ${hex(this.#setup.rangeCodes[channel] ?? 0)} is not known: choose a range in the module's settings`;
      return { value: null, reason };
    }
    const result = toValue(field, this.#format, range, this.model.family);
    const isOpen = range.unit === '°C' && result.value !== null && this.#openSensors.has(channel);
    return isOpen ? missing('open') : result;
  }
}
