import type { Clock } from '../../clock';
import type { DigitalTraits } from './catalogue';
import type { SimulatedModuleOptions } from './module';
import { SimulatedOutputModule } from './output-module';
import { hexValue, toHex, type Rule } from './text';

const DIGITAL_TYPE = 0x40;
const INVERTS_OUTPUTS = 0x02;

const packed = (bits: readonly boolean[]): number =>
  bits.reduce((word, on, bit) => word + Number(on) * 2 ** bit, 0);

/** A module with relays, digital inputs or both, and each maker's commands for them. */
export class SimulatedDigital extends SimulatedOutputModule<boolean> {
  readonly kind = 'digital';
  readonly #layout: string;
  readonly #inputs: boolean[];
  readonly #counts: number[];
  /** The digits in a pattern of all outputs. */
  readonly #width: number;
  /** ICP's "active status". Bit 1 inverts the outputs, whose states here are always those of the contacts. */
  #activeStatus = 0;

  constructor(
    model: string,
    clock: Clock,
    options: SimulatedModuleOptions & { baud: number },
    [layout, inputs, outputs]: DigitalTraits,
  ) {
    super(model, clock, options, DIGITAL_TYPE, outputs, false);
    this.#layout = layout;
    this.#inputs = Array<boolean>(inputs).fill(false);
    this.#counts = Array<number>(inputs).fill(0);
    this.#width = outputs > 8 ? 4 : 2;
    if (options.invertedOutputs) this.#setActiveStatus(INVERTS_OUTPUTS);
  }

  /** Counters count falling edges. */
  setInput(channel: number, high: boolean): void {
    if (this.#inputs[channel] && !high && this.powered)
      this.#counts[channel] = ((this.#counts[channel] ?? 0) + 1) % 65536;
    this.#inputs[channel] = high;
  }

  protected override powerChanged(): void {
    super.powerChanged();
    this.#counts.fill(0);
  }

  protected takeConfiguration(typeCode: number): boolean {
    return typeCode === DIGITAL_TYPE;
  }

  protected rules(): Rule[] {
    const own = {
      icp: () => this.#icpRules(),
      adam: () => this.#adamRules(),
      nudam: () => this.#nudamRules(),
    };
    return [[/^\$6$/, () => `!${this.#state()}`], ...own[this.maker]()];
  }

  #state(): string {
    return this.#layout.replace(/O+|I+/g, (place) =>
      toHex(packed(place[0] === 'O' ? this.#inverted(this.outputs) : this.#inputs), place.length),
    );
  }

  /** From contacts to the bits on the wire, and back. */
  #inverted(states: readonly boolean[]): boolean[] {
    return states.map((on) => on !== ((this.#activeStatus & INVERTS_OUTPUTS) !== 0));
  }

  /** The bits stay as they are, so the contacts change. */
  #setActiveStatus(status: number): void {
    const bits = [this.outputs, this.powerOnValues, this.safeValues].map((states) => this.#inverted(states));
    this.#activeStatus = status;
    const [outputs = [], powerOn = [], safe = []] = bits.map((states) => this.#inverted(states));
    this.driveAll(outputs);
    this.powerOnValues = powerOn;
    this.safeValues = safe;
  }

  #unpacked(pattern: string | undefined): boolean[] {
    return this.outputs.map((_, bit) => ((hexValue(pattern) >> bit) & 1) === 1);
  }

  /** Sets `count` outputs from `first` on. */
  #write(first: number, count: number, digits: string | undefined): string {
    const word = hexValue(digits);
    const room = Math.min(count, this.outputs.length - first);
    if (room <= 0 || word >= 2 ** room) return this.maker === 'icp' ? '?' : this.refused();
    if (this.ignoresWrites) return '!';
    const contacts = this.#inverted(this.#unpacked(digits)).slice(0, room);
    contacts.forEach((on, bit) => this.drive(first + bit, on));
    return '>';
  }

  #icpRules(): Rule[] {
    const count = this.outputs.length;
    const valuesOf = (which?: string): boolean[] => (which === 'S' ? this.safeValues : this.powerOnValues);
    const counter = (answer: (channel: number) => string) => (digit?: string) =>
      hexValue(digit) < this.#counts.length ? answer(hexValue(digit)) : this.refused();
    return [
      [/^@$/, () => `>${this.#state().slice(0, 4)}`],
      [new RegExp(`^@([\\dA-F]{${count <= 4 ? 1 : this.#width}})$`), (all) => this.#write(0, 16, all)],
      [/^#0[0A]([\dA-F]{2})$/, (byte) => this.#write(0, 8, byte)],
      [/^#0B([\dA-F]{2})$/, (byte) => this.#write(8, 8, byte)],
      [
        /^#([1AB])([0-7])([\dA-F]{2})$/,
        (bank, n, on) => this.#write(Number(n) + (bank === 'B' ? 8 : 0), 1, on),
      ],
      [/^#([\dA-F])$/, counter((n) => this.done(String(this.#counts[n]).padStart(5, '0')))],
      [
        /^\$C([\dA-F])$/,
        counter((n) => {
          this.#counts[n] = 0;
          return this.done();
        }),
      ],
      [
        /^~4([SP])$/,
        (which) => this.done(toHex(packed(this.#inverted(valuesOf(which))), this.#width).padEnd(4, '0')),
      ],
      [
        /^~5([SP])$/,
        (which) => {
          valuesOf(which).splice(0, count, ...this.outputs);
          return this.done();
        },
      ],
      [/^~D$/, () => this.done(toHex(this.#activeStatus))],
      [
        /^~D(0[0-3])$/,
        (status) => {
          this.#setActiveStatus(hexValue(status));
          return this.done();
        },
      ],
      ...this.icpWatchdogRules(),
    ];
  }

  #plainWriteRules(): Rule[] {
    const data = `([\\dA-F]{${this.#width}})$`;
    return [
      [new RegExp(`^#00${data}`), (all) => this.#write(0, 16, all)],
      [new RegExp(`^#1([\\dA-F])${data}`), (n, on) => this.#write(hexValue(n), 1, on)],
    ];
  }

  #adamRules(): Rule[] {
    const { watchdog } = this;
    if (this.model === '4050' || this.outputs.length === 0) return this.#plainWriteRules();
    const width = this.model.startsWith('41') ? 2 : 4;
    const arm = (tenths?: string, pattern?: string): string => {
      this.safeValues = this.#unpacked(pattern);
      watchdog.tripped = false;
      watchdog.set(hexValue(tenths) > 0, hexValue(tenths));
      return '>';
    };
    return [
      ...this.#plainWriteRules(),
      [new RegExp(`^\\$X0([\\dA-F]{4})([\\dA-F]{${width}})$`), arm],
      [/^\$X2$/, () => (watchdog.tripped ? '!01' : '!00')],
      [
        /^\$X1$/,
        () => `!${toHex(watchdog.enabled ? watchdog.timeout : 0, 4)}${toHex(packed(this.safeValues), width)}`,
      ],
    ];
  }

  /** The ND-6056 takes both bytes (T), one byte (0L, 0H) or one bit of a byte (L, H). */
  #letteredWriteRules(): Rule[] {
    const first = (byte?: string): number => (byte === 'H' ? 8 : 0);
    return [
      [/^#T([\dA-F]{4})$/, (all) => this.#write(0, 16, all)],
      [/^#0([LH])([\dA-F]{2})$/, (byte, bits) => this.#write(first(byte), 8, bits)],
      [/^#([LH])([0-7])([01])$/, (byte, n, on) => this.#write(first(byte) + Number(n), 1, on)],
    ];
  }

  #nudamRules(): Rule[] {
    const { watchdog } = this;
    const arm = (on?: string, units?: string, pattern?: string): string => {
      this.safeValues = this.#unpacked(pattern);
      watchdog.set(on === '1', hexValue(units));
      return this.done();
    };
    return [
      ...(this.model === '6056' ? this.#letteredWriteRules() : this.#plainWriteRules()),
      [new RegExp(`^~2([01])([\\dA-F]{2})([\\dA-F]{${this.#width}})$`), arm],
      [
        /^~3$/,
        () =>
          this.done(
            `${Number(watchdog.enabled)}${toHex(watchdog.timeout)}${toHex(packed(this.safeValues), this.#width)}`,
          ),
      ],
    ];
  }
}
