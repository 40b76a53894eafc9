import type { Clock } from '../../clock';
import type { InputTraits } from './catalogue';
import { Converter, type Source } from './converter';
import { inputSpan, inputText, type InputSpan } from './input-text';
import { SimulatedModule, type SimulatedModuleOptions } from './module';
import { hexValue, toHex, type Rule } from './text';

const ADAM_RECALIBRATION_MS = 7000;
const WARM_UP_MS = 10_000;

/** An analog input module: its ranges, its channel mask and its converter. A test feeds it through `setSource`. */
export class SimulatedAnalogInput extends SimulatedModule {
  readonly kind = 'analog-input';
  /** One per channel. */
  readonly ranges: number[];
  /** How a disabled channel shows in a reply. Real modules do each of these. */
  disabledChannels: 'spaces' | 'stale' | 'zero' | 'left-out';
  readonly #converter: Converter;
  /** An I-7018 up to firmware B1.4 marks off scale as `+9999` and `-0000`, in every format. */
  readonly #hasShortMarkers: boolean;
  #mask: number;
  #calibrationUnlocked = false;

  constructor(
    model: string,
    clock: Clock,
    options: SimulatedModuleOptions & { baud: number },
    private readonly traits: InputTraits,
  ) {
    const { channels, codes, perChannel, conversionsPerS = 10 } = traits;
    const range = options.range ?? options.ranges?.[0] ?? codes[0] ?? 0;
    super(model, clock, options, perChannel ? 0 : range);
    this.ranges = Array.from({ length: channels }, (_, channel) =>
      perChannel ? (options.ranges?.[channel] ?? range) : range,
    );
    this.disabledChannels = perChannel ? 'spaces' : 'stale';
    this.#hasShortMarkers = model === '7018' && (options.firmware ?? 'C') <= 'B1.4';
    this.#mask = options.mask ?? 2 ** channels - 1;
    this.#converter = new Converter(channels, 1000 / conversionsPerS);
    this.#converter.restart(this.#mask, clock.nowMs() - WARM_UP_MS);
  }

  get mask(): number {
    return this.#mask;
  }

  set mask(mask: number) {
    const nowMs = this.clock.nowMs();
    for (const channel of this.ranges.keys()) this.#converter.valueAt(channel, nowMs);
    this.#converter.restart((this.#mask = mask), nowMs);
  }

  setSource(channel: number, source: Source): void {
    this.#converter.sources[channel] = source;
  }

  protected powerChanged(readyAtMs: number): void {
    this.#calibrationUnlocked = false;
    this.#converter.clear();
    this.#converter.restart(this.#mask, readyAtMs);
  }

  protected takeConfiguration(typeCode: number, format: number): boolean {
    const { perChannel, codes, engineeringOnly } = this.traits;
    if (perChannel ? typeCode !== 0 : !codes.includes(typeCode)) return false;
    if ((engineeringOnly && format !== 0) || (format === 3 && !codes.includes(0x20))) return false;
    if (!perChannel) this.ranges.fill((this.stored.typeCode = typeCode));
    if (this.maker === 'adam') this.deafFor(ADAM_RECALIBRATION_MS);
    return true;
  }

  protected rules(): Rule[] {
    const { channels, perChannel, diagnoses } = this.traits;
    const maskDigits = channels > 8 ? 4 : 2;
    const rules: (Rule | false | undefined)[] = [
      [
        this.maker === 'nudam' && channels > 1 ? /^#A$/ : /^#$/,
        () => `>${this.ranges.map((_, n) => this.#field(n)).join('')}`,
      ],
      channels > 1 && [
        /^#(\d)$/,
        (n) => (Number(n) < channels ? `>${this.#field(Number(n), true)}` : this.refused()),
      ],
      channels > 1 && [/^\$6$/, () => this.done(toHex(this.#mask, maskDigits))],
      channels > 1 && [
        new RegExp(`^\\$5([\\dA-F]{${maskDigits}})$`),
        (mask) => {
          this.mask = hexValue(mask);
          return this.done();
        },
      ],
      perChannel && [/^\$7C(\d)R([\dA-F]{2})$/, (n, code) => this.#setRange(Number(n), hexValue(code))],
      perChannel && [/^\$8C(\d)$/, (n) => this.#reportRange(Number(n))],
      diagnoses && [
        this.maker === 'nudam' ? /^\$BA$/ : /^\$B$/,
        () => this.done(toHex(this.#openFlags(), channels > 1 ? 2 : 1)),
      ],
      diagnoses &&
        this.maker === 'nudam' && [
          /^\$B([0-7])$/,
          (n) => this.done(String((this.#openFlags() >> Number(n)) & 1)),
        ],
      this.model === '7017Z' && [/^@S$/, () => this.done('0')],
      this.maker === 'icp' && [
        /^~E([01])$/,
        (on) => {
          this.#calibrationUnlocked = on === '1';
          return this.done();
        },
      ],
      [
        /^(\$[01])$/,
        (command = '') =>
          this.maker === 'icp' && !this.#calibrationUnlocked ? this.refused() : this.calibrate(command),
      ],
    ];
    return rules.filter((rule) => Array.isArray(rule));
  }

  #span(channel: number): InputSpan {
    return inputSpan(this.model, this.ranges[channel] ?? 0);
  }

  #field(channel: number, askedAlone = false): string {
    const disabled = ((this.#mask >> channel) & 1) === 0 ? this.disabledChannels : undefined;
    if (disabled === 'spaces') return ' '.repeat(this.format === 2 ? 4 : 7);
    if (disabled === 'left-out' && !askedAlone) return '';
    const value = disabled === 'zero' ? 0 : this.#converter.valueAt(channel, this.nowMs);
    return inputText(this.model, this.#span(channel), this.format, value, this.#hasShortMarkers);
  }

  #setRange(channel: number, code: number): string {
    if (channel >= this.ranges.length || !this.traits.codes.includes(code)) return this.refused();
    this.ranges[channel] = code;
    return this.done();
  }

  #reportRange(channel: number): string {
    const code = this.ranges[channel];
    return code === undefined ? this.refused() : this.done(`C${channel}R${toHex(code)}`);
  }

  /** A sensor beyond its range counts as open too. */
  #openFlags(): number {
    let flags = 0;
    for (const channel of this.ranges.keys()) {
      const { low, high, isTemperature } = this.#span(channel);
      const value = this.#converter.valueAt(channel, this.nowMs);
      if (isTemperature && !(value >= low && value <= high)) flags |= 1 << channel;
    }
    return flags;
  }
}
