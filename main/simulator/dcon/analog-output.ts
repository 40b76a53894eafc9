import { clamp } from '../../../shared/numbers';
import type { Clock } from '../../clock';
import type { OutputTraits } from './catalogue';
import type { SimulatedModuleOptions } from './module';
import { SimulatedOutputModule } from './output-module';
import { hexValue, toHex, type Rule } from './text';

const ADAM_STORE_MS = 20;
/** At slew code 1. Each further code doubles it, and so does a range in mA. */
const SLOWEST_VOLTS_PER_S = 0.0625;
/** What the models with a range for each channel report as their type. */
const SHARED_TYPE = new Map([
  ['4024', 0x00],
  ['7022', 0x3f],
  ['7024U', 0x00],
]);

/** An analog output module: its ranges and slew rates, and each maker's way to write a value. */
export class SimulatedAnalogOutput extends SimulatedOutputModule<number> {
  readonly kind = 'analog-output';
  /** One per channel. */
  readonly ranges: number[];
  /** Of the ND-6024, bit 0 for input 0. */
  digitalInputs = 0;
  /** The I-7022 has a slew code for each channel. The others have one among their flags. */
  readonly #slewCodes: number[] = [];
  readonly #slews: ({ from: number; atMs: number; perS: number } | undefined)[] = [];

  constructor(
    model: string,
    clock: Clock,
    options: SimulatedModuleOptions & { baud: number },
    private readonly traits: OutputTraits,
  ) {
    const range = options.range ?? options.ranges?.[0] ?? [...traits.spans.keys()][0] ?? 0;
    super(model, clock, options, SHARED_TYPE.get(model) ?? range, traits.names.length, 0);
    this.ranges = traits.names.map((_, channel) =>
      SHARED_TYPE.has(model) ? (options.ranges?.[channel] ?? range) : range,
    );
    this.driveAll(this.powerOnValues);
  }

  override output(channel: number, atMs?: number): number {
    const target = super.output(channel, atMs);
    const slew = this.#slews[channel];
    if (!slew) return target;
    const reach = (slew.perS * Math.max(0, (atMs ?? this.clock.nowMs()) - slew.atMs)) / 1000;
    return clamp(target, slew.from - reach, slew.from + reach);
  }

  protected override drive(channel: number, value: number): void {
    const [low, high] = this.#span(channel);
    const code = this.#slewCodes[channel] ?? (this.stored.flags >> 2) & 0x0f;
    const perS = SLOWEST_VOLTS_PER_S * 2 ** (code - 1) * (high === 20 ? 2 : 1);
    const atMs = this.nowMs;
    this.#slews[channel] =
      code > 0 && this.powered ? { from: this.output(channel, atMs), atMs, perS } : undefined;
    super.drive(channel, this.powered ? clamp(value, low, high) : 0);
  }

  protected takeConfiguration(typeCode: number, format: number): boolean {
    const shared = SHARED_TYPE.get(this.model);
    if (shared === undefined ? !this.traits.spans.has(typeCode) : typeCode !== shared) return false;
    if (format === 3 || (this.traits.signed && !this.#isWide && format !== 0)) return false;
    if (shared === undefined) this.ranges.fill((this.stored.typeCode = typeCode));
    this.driveAll(this.outputs);
    if (this.maker === 'adam') this.deafFor(ADAM_STORE_MS);
    return true;
  }

  protected rules(): Rule[] {
    const { names } = this.traits;
    const onChannel = (
      pattern: string,
      answer: (channel: number, data: string) => string | undefined,
    ): Rule => [
      new RegExp(`^${pattern.replace('N', `(${names.join('|')})`)}$`),
      (name = '', data = '') => answer(names.indexOf(name), data),
    ];
    const keep = (values: () => number[]) => (channel: number) => {
      values()[channel] = this.output(channel);
      return this.done();
    };
    const rules = [
      onChannel('#N(.+)', (channel, data) => this.#write(channel, data)),
      onChannel('\\$6N', (channel) => this.done(this.#text(channel, this.outputs[channel] ?? 0))),
      [/^(\$(?:[01].?|3.+|[PQ]C\d))$/, (command = '') => this.calibrate(command)] satisfies Rule,
    ];
    if (this.model === '4024') {
      return [
        ...rules,
        onChannel('\\$7NR([\\dA-F]{2})', (channel, code) => this.#setRange(channel, hexValue(code))),
        onChannel('\\$8N', (channel) => this.done(`C${channel}${toHex(this.ranges[channel] ?? 0)}`)),
      ];
    }
    if (this.model === '6024') return [...rules, [/^\$8$/, () => `!${toHex(this.digitalInputs)}0000`]];
    rules.push(
      onChannel('\\$8N', (channel) => this.done(this.#text(channel, this.output(channel)))),
      onChannel(
        '\\$4N',
        keep(() => this.powerOnValues),
      ),
    );
    if (this.model === '7022' || this.#isWide) {
      rules.push(
        onChannel('\\$9N', (channel) =>
          this.done(`${(this.ranges[channel] ?? 0) - 0x30}${toHex(this.#slewCodes[channel] ?? 0, 1)}`),
        ),
        onChannel('\\$9N(\\d[\\dA-F])', (channel, digits) => {
          const code = 0x30 + Number(digits[0]);
          if (this.traits.spans.has(code)) this.#slewCodes[channel] = hexValue(digits[1]);
          return this.#setRange(channel, code);
        }),
      );
    }
    if (this.maker !== 'icp') return rules;
    return [
      ...rules,
      onChannel('~4N', (channel) => this.done(this.#text(channel, this.safeValues[channel] ?? 0))),
      onChannel(
        '~5N',
        keep(() => this.safeValues),
      ),
      ...this.icpWatchdogRules(),
    ];
  }

  /** The M-7024U has 16 bits, and takes a share of a bipolar range from zero. */
  get #isWide(): boolean {
    return this.model === '7024U';
  }

  #span(channel: number): [number, number] {
    return this.traits.spans.get(this.ranges[channel] ?? 0) ?? [0, 0];
  }

  #setRange(channel: number, code: number): string {
    if (!this.traits.spans.has(code)) return this.refused();
    this.ranges[channel] = code;
    this.driveAll(this.outputs);
    return this.done();
  }

  #write(channel: number, data: string): string | undefined {
    const [low, high] = this.#span(channel);
    const shapes = [
      this.traits.signed ? /^[+-]\d\d\.\d{3}$/ : /^\d\d\.\d{3}$/,
      this.#isWide ? /^[+-]\d{3}\.\d\d$/ : /^\+\d{3}\.\d\d$/,
      this.#isWide ? /^[\dA-F]{4}$/ : /^[\dA-F]{3}$/,
    ];
    if (!shapes[this.format]?.test(data)) return undefined;
    if (this.ignoresWrites) return '!';
    const share = this.format === 1 ? Number(data) / 100 : this.#shareOfCount(hexValue(data), low);
    const value = this.format === 0 ? Number(data) : low < 0 ? share * high : low + share * (high - low);
    const fits = value >= low && value <= high;
    // An ICP module refuses a value beyond its range, and moves to the nearest limit all the same.
    if (fits || this.maker === 'icp') this.drive(channel, value);
    if (!fits) return this.maker === 'icp' ? '?' : this.refused();
    return this.model === '4024' ? this.done(`C${channel}${data}`) : '>';
  }

  #shareOfCount(count: number, low: number): number {
    if (!this.#isWide) return count / 0xfff;
    if (low >= 0) return count / 0xffff;
    return count < 0x8000 ? count / 0x7fff : (count - 0x10000) / 0x8000;
  }

  #text(channel: number, value: number): string {
    const [low, high] = this.#span(channel);
    const share = low < 0 ? value / high : Math.max(0, (value - low) / (high - low));
    if (this.format === 1)
      return `${share < 0 ? '-' : '+'}${Math.abs(share * 100)
        .toFixed(2)
        .padStart(6, '0')}`;
    if (this.format === 2 && !this.#isWide) return toHex(Math.round(share * 0xfff), 3);
    if (this.format === 2)
      return toHex(Math.round(share * (low >= 0 ? 0xffff : share < 0 ? 0x8000 : 0x7fff)) & 0xffff, 4);
    return (value < 0 ? '-' : this.traits.signed ? '+' : '') + Math.abs(value).toFixed(3).padStart(6, '0');
  }
}
