import type { Clock } from '../../clock';
import type { OutputTraits } from './catalogue';
import type { SimulatedModuleOptions } from './module';
import { SimulatedOutputModule } from './output-module';
import { hexValue, toHex, type Rule } from './text';

const ADAM_STORE_MS = 20;
/** What the models with a range for each channel report as their type. */
const SHARED_TYPE = new Map([
  ['4024', 0x00],
  ['7022', 0x3f],
]);

export class SimulatedAnalogOutput extends SimulatedOutputModule<number> {
  readonly kind = 'analog-output';
  /** One per channel. */
  readonly ranges: number[];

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

  protected override drive(channel: number, value: number): void {
    const [low, high] = this.#span(channel);
    super.drive(channel, this.powered ? Math.max(low, Math.min(high, value)) : 0);
  }

  protected takeConfiguration(typeCode: number, format: number): boolean {
    const shared = SHARED_TYPE.get(this.model);
    if (shared === undefined ? !this.traits.spans.has(typeCode) : typeCode !== shared) return false;
    if (format === 3 || (this.traits.signed && format !== 0)) return false;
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
    const report = (channel: number): string => this.done(this.#text(channel, this.output(channel)));
    const keep = (values: () => number[]) => (channel: number) => (
      (values()[channel] = this.output(channel)),
      this.done()
    );
    const rules = [
      onChannel('#N(.+)', (channel, data) => this.#write(channel, data)),
      onChannel('\\$6N', report),
      [/^(\$(?:[01].?|3.+|[PQ]C\d))$/, (command = '') => this.calibrate(command)] satisfies Rule,
    ];
    if (this.model === '4024') {
      return [
        ...rules,
        onChannel('\\$7NR([\\dA-F]{2})', (channel, code) => this.#setRange(channel, hexValue(code))),
        onChannel('\\$8N', (channel) => this.done(`C${channel}${toHex(this.ranges[channel] ?? 0)}`)),
      ];
    }
    rules.push(
      onChannel('\\$8N', report),
      onChannel(
        '\\$4N',
        keep(() => this.powerOnValues),
      ),
    );
    if (this.model === '7022') {
      rules.push(
        onChannel('\\$9N', (channel) => this.done(`${(this.ranges[channel] ?? 0) - 0x30}0`)),
        onChannel('\\$9N(\\d)[\\dA-F]', (channel, type) => this.#setRange(channel, 0x30 + Number(type))),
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
      /^\+\d{3}\.\d\d$/,
      /^[\dA-F]{3}$/,
    ];
    if (!shapes[this.format]?.test(data)) return undefined;
    if (this.ignoresWrites) return '!';
    const share = this.format === 1 ? Number(data) / 100 : hexValue(data) / 0xfff;
    const value = this.format === 0 ? Number(data) : low + share * (high - low);
    const fits = value >= low && value <= high;
    // An ICP module refuses a value beyond its range, and moves to the nearest limit all the same.
    if (fits || this.maker === 'icp') this.drive(channel, value);
    if (!fits) return this.maker === 'icp' ? '?' : this.refused();
    return this.model === '4024' ? this.done(`C${channel}${data}`) : '>';
  }

  #text(channel: number, value: number): string {
    const [low, high] = this.#span(channel);
    const share = Math.max(0, (value - low) / (high - low));
    if (this.format === 1) return `+${(share * 100).toFixed(2).padStart(6, '0')}`;
    if (this.format === 2) return toHex(Math.round(share * 0xfff), 3);
    return (value < 0 ? '-' : this.traits.signed ? '+' : '') + Math.abs(value).toFixed(3).padStart(6, '0');
  }
}
