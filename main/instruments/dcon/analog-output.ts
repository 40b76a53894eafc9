import { asNumber } from '../../../shared/arguments';
import { findRange, type AnalogOutputModel } from '../../../shared/dcon/models';
import type { RangeSpec } from '../../../shared/dcon/ranges';
import { formatOf, type DataFormat, type ModuleSettings } from '../../../shared/dcon/settings';
import { BenchlineError } from '../../../shared/errors';
import type { CallOptions } from '../io';
import { readChannelRange } from './analog-setup';
import { fromHex, hex } from './frame';
import { DconModule } from './module';
import { readOutputType } from './output-type';
import { writeOutput } from './output-write';
import { query, type Request } from './request';

interface Dialect {
  name(channel: number): string;
  signed: boolean;
  /** The digits of a value in hex format. Without them it has only the engineering format. */
  hexDigits?: 3 | 4;
  /** The command that reads one channel's range. Without one, all share the module's type code. */
  rangeCommand?: '8C' | '9';
}

const DIALECTS: Record<AnalogOutputModel['dialect'], Dialect> = {
  '4021': { name: () => '', signed: false, hexDigits: 3 },
  '4024': { name: (channel) => `C${channel}`, signed: true, rangeCommand: '8C' },
  '7022': { name: String, signed: false, hexDigits: 3, rangeCommand: '9' },
  '7024': { name: String, signed: true },
  '7024U': { name: String, signed: true, hexDigits: 4, rangeCommand: '9' },
  '6024': { name: (channel) => 'ABCD'.charAt(channel), signed: true },
};

/** The coarsest converters have 12 bits. */
const TOP_COUNT = 0xfff;

const withSign = (value: number, decimals: number, plus = '+'): string =>
  (value < 0 ? '-' : plus) + Math.abs(value).toFixed(decimals).padStart(6, '0');

/** Percent and hex count from the low end of a range, or from zero where that is in its middle. */
function encode(value: number, { low, high }: RangeSpec, format: DataFormat, dialect: Dialect): string {
  const { signed, hexDigits = 3 } = dialect;
  const from = Math.max(0, low);
  const share = (value - from) / (high - from);
  if (format === 'percent') return withSign(share * 100, 2);
  if (format !== 'hex') return withSign(value, 3, signed ? '+' : '');
  const states = 16 ** hexDigits;
  return hex((Math.floor(share * ((low < 0 ? states / 2 : states) - 1)) + states) % states, hexDigits);
}

function decode(text: string, { low, high }: RangeSpec, format: DataFormat): number {
  if (format !== 'hex' && format !== 'percent') return Number(text) + 0;
  const from = Math.max(0, low);
  const share = format === 'hex' ? shareOfCount(text, low < 0) : Number(text) / 100;
  return Number((from + share * (high - from)).toFixed(3)) + 0;
}

function shareOfCount(digits: string, isBipolar: boolean): number {
  const count = fromHex(digits);
  const states = 16 ** digits.length;
  if (!isBipolar) return count / (states - 1);
  return count < states / 2 ? count / (states / 2 - 1) : (count - states) / (states / 2);
}

/** The smallest difference that is more than rounding. */
export const outputTolerance = ({ low, high }: RangeSpec): number => (1.5 * (high - low)) / TOP_COUNT;

/** Voltage and current outputs. */
export class AnalogOutputModule extends DconModule<AnalogOutputModel> {
  #rangeCodes: number[] = [];
  /** Whether it can report the present output, which lags the last command while it slews. */
  #reportsPresent = false;

  /** One per channel; undefined for a range code that Benchline does not know. */
  get ranges(): readonly (RangeSpec | undefined)[] {
    return this.#rangeCodes.map((code) => findRange(this.model, code));
  }

  /** @internal */
  get hasRangePerChannel(): boolean {
    return this.rangeCommand !== undefined;
  }

  /** @internal */
  get rangeCommand(): '8C' | '9' | undefined {
    return DIALECTS[this.model.dialect].rangeCommand;
  }

  /** @internal */
  override get settings(): ModuleSettings {
    return { ...super.settings, format: this.#format, rangeCodes: this.#rangeCodes };
  }

  /** @internal Throws unless the channel can give this value. ICP modules refuse such a value, and still move to their limit. */
  check(channel: number, value: number): RangeSpec {
    const range = this.#range(channel);
    asNumber(value, `The value of output ${channel} of the ${this.link.label}`);
    if (value >= range.low && value <= range.high) return range;
    const message = `Output ${channel} of the ${this.link.label} has a range of ${range.label}, so it cannot give ${value} ${range.unit}.`;
    throw new BenchlineError('out-of-range', message, { device: this.link.label, channel });
  }

  /** In the range's unit. Gives the value as read back from the module, which rounds it. */
  async set(channel: number, value: number, options: CallOptions = {}): Promise<number> {
    const { signal, priority = 'write' } = options;
    await this.refresh({ priority });
    const range = this.check(channel, value);
    const dialect = DIALECTS[this.model.dialect];
    const command = `#${hex(this.address)}${dialect.name(channel)}${encode(value, range, this.#format, dialect)}`;
    const accepted = new RegExp(
      this.model.dialect === '4024' ? `^(>|!${hex(this.address)}(C${channel}.*)?)$` : '^>$',
    );
    await writeOutput(
      this.link,
      command,
      `set output ${channel} to ${value} ${range.unit}`,
      { signal, priority },
      accepted,
    );
    const held = await this.link.ask(this.valueRequest(['$', '6'], channel), { signal, priority });
    if (Math.abs(held - value) > outputTolerance(range)) {
      throw this.link.unconfirmed(`output ${channel} is at ${held} ${range.unit}`);
    }
    return held;
  }

  async read(channel: number, options: CallOptions = {}): Promise<number> {
    await this.refresh(options);
    return this.link.ask(this.valueRequest(['$', this.#reportsPresent ? '8' : '6'], channel), options);
  }

  /** @internal A command that is answered with one channel's value. */
  valueRequest([leader, code]: [string, string], channel: number): Request<number> {
    const range = this.#range(channel);
    const format = this.#format;
    const name = DIALECTS[this.model.dialect].name(channel);
    const digits =
      format === 'hex'
        ? `[\\dA-F]{${DIALECTS[this.model.dialect].hexDigits}}`
        : format === 'percent'
          ? '[+-]?\\d{3}\\.\\d{2}'
          : '[+-]?\\d{2}\\.\\d{3}';
    const reply = new RegExp(`^(?:C${channel})?(${digits})$`, 'i');
    const request = query(
      this.address,
      [leader, code + name],
      `read output ${channel}`,
      reply,
      ([, text = '']) => decode(text, range, format),
    );
    return { ...request, distance: (a, b) => Math.abs(a - b) };
  }

  /** @internal */
  protected async load(options: CallOptions): Promise<void> {
    const codes: number[] = [];
    for (let channel = 0; channel < this.model.outputs; channel++)
      codes.push(await this.#readRange(channel, options));
    this.#rangeCodes = codes;
    this.#reportsPresent =
      this.model.family === 'icp' &&
      this.ranges[0] !== undefined &&
      (await this.link.askIfSupported(this.valueRequest(['$', '8'], 0), options)) !== undefined;
  }

  get #format(): DataFormat {
    return DIALECTS[this.model.dialect].hexDigits ? formatOf(this.identity.configuration) : 'engineering';
  }

  #range(channel: number): RangeSpec {
    this.checkChannel(channel, this.model.outputs, 'analog output');
    const range = this.ranges[channel];
    if (range) return range;
    const message = `The range of output ${channel} of the ${this.link.label} is not known. Choose one in the module's settings.`;
    throw new BenchlineError('unsupported', message, { device: this.link.label, channel });
  }

  async #readRange(channel: number, options: CallOptions): Promise<number> {
    const { address, link } = this;
    const { typeCode } = this.identity.configuration;
    if (this.rangeCommand === '8C') return link.ask(readChannelRange(address, String(channel)), options);
    if (!this.rangeCommand) return typeCode;
    return (await link.askIfSupported(readOutputType(address, channel), options))?.code ?? typeCode;
  }
}
