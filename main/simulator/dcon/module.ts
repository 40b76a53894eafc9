import type { Clock } from '../../clock';
import { INPUT_MODULES, makerOf, OUTPUT_MODULES, type Maker } from './catalogue';
import { hexValue, sumOf, toHex, type Rule } from './text';

export interface SimulatedModuleOptions {
  address: number;
  /** Left out: the wire's. */
  baud?: number;
  checksum?: boolean;
  /** What it answers to `$AAM`, if not its model. */
  name?: string;
  firmware?: string;
  /** A range code for all channels, or one for each. */
  range?: number;
  ranges?: number[];
  format?: 'engineering' | 'percent' | 'hex' | 'ohms';
  /** The enabled channels of an analog input, bit 0 for channel 0. */
  mask?: number;
  /** An ICP digital module's stored setting by which writing 0 pulls a relay in. */
  invertedOutputs?: boolean;
  /** Set to Modbus RTU, it answers only in INIT mode. */
  modbus?: boolean;
  /** What it does with a command that it lacks. Real modules do either. */
  unknownCommands?: 'ignored' | 'refused';
}

const BOOT_MS = 400;
const FORMATS = ['engineering', 'percent', 'hex', 'ohms'];
const CHECKSUM_BIT = 0x40;
/** On an analog output this bit is part of the slew rate. */
const ADAM_MODBUS_BIT = 0x04;

function ratesOf(maker: Maker): number[] {
  const fastest = maker === 'nudam' ? [115200, 57600] : [57600, 115200, 230400];
  return [0, 0, 0, 1200, 2400, 4800, 9600, 19200, 38400, ...fastest];
}

const topBaudOf = (model: string): number =>
  model.startsWith('41') ? 230400 : model === '4021' ? 38400 : 115200;

/** What every module does: addressing, checksums, stored settings, INIT mode and power. */
export abstract class SimulatedModule {
  readonly maker: Maker;
  /** INIT mode begins at the next power-up. An ICP module lets its protocol be changed at once. */
  initSwitch = false;
  /** From the end of a command to the start of the reply. */
  turnaroundMs = 1;
  /** What survives a power cycle. */
  readonly stored: { address: number; typeCode: number; baudCode: number; flags: number; name: string };
  /** Calibration commands that it has carried out. Any at all is a fault in the host. */
  readonly calibrations: string[] = [];
  protected nowMs: number;
  #active: { baud: number | undefined; checksum: boolean; init?: boolean; modbus?: boolean } | undefined;
  /** Where ICP keeps its protocol, which is not among the flags. */
  #icpModbus: boolean;
  #deafUntilMs = -Infinity;
  #restarted = true;
  #rules: Rule[] | undefined;

  constructor(
    readonly model: string,
    protected readonly clock: Clock,
    private readonly options: SimulatedModuleOptions & { baud: number },
    typeCode: number,
  ) {
    const {
      address,
      baud,
      checksum = false,
      modbus = false,
      format = 'engineering',
      name = model.replace('4017+', '4017P'),
    } = options;
    this.maker = makerOf(model);
    this.nowMs = clock.nowMs();
    const flags =
      FORMATS.indexOf(format) |
      (checksum ? CHECKSUM_BIT : 0) |
      (modbus && this.maker === 'adam' ? ADAM_MODBUS_BIT : 0);
    this.#icpModbus = modbus;
    this.stored = { address, typeCode, baudCode: ratesOf(this.maker).indexOf(baud) & 0xff, flags, name };
    this.#active = { baud, checksum, modbus };
  }

  get address(): number {
    return this.#active?.init ? 0 : this.stored.address;
  }

  get powered(): boolean {
    return this.#active !== undefined;
  }

  powerOff(): void {
    this.nowMs = this.clock.nowMs();
    this.#active = undefined;
    this.powerChanged(this.nowMs);
  }

  powerOn(): void {
    const { baudCode, flags } = this.stored;
    const modbus =
      this.maker === 'adam'
        ? (flags & ADAM_MODBUS_BIT) !== 0 && !OUTPUT_MODULES.has(this.model)
        : this.#icpModbus;
    this.nowMs = this.clock.nowMs();
    this.#active = this.initSwitch
      ? { baud: 9600, checksum: false, init: true }
      : { baud: ratesOf(this.maker)[baudCode & 0x3f], checksum: (flags & CHECKSUM_BIT) !== 0, modbus };
    this.#deafUntilMs = this.nowMs + BOOT_MS;
    this.#restarted = true;
    this.powerChanged(this.#deafUntilMs);
  }

  powerCycle(): void {
    this.powerOff();
    this.powerOn();
  }

  /** The reply to a frame that ended at `atMs`, both without their carriage return. */
  hear(frame: string, baud: number, atMs: number): string | undefined {
    const active = this.#active;
    if (active?.baud !== baud || active.modbus) return undefined;
    const to = frame.slice(1, 3);
    if (to !== '**' && to !== toHex(this.address)) return undefined;
    if (active.checksum && sumOf(frame.slice(0, -2)) !== frame.slice(-2)) return undefined;
    if (atMs < this.#deafUntilMs) return undefined;
    this.nowMs = atMs;
    const command = frame.charAt(0) + frame.slice(3, active.checksum ? -2 : undefined);
    this.heard?.(to === '**' ? `${command}**` : command);
    if (to === '**') return undefined;
    const reply = this.#answer(command);
    return reply !== undefined && active.checksum ? reply + sumOf(reply) : reply;
  }

  protected abstract rules(): Rule[];
  /** `readyAtMs` is when it starts to work, or the moment that it lost power. */
  protected abstract powerChanged(readyAtMs: number): void;
  /** Takes the type code and format of a `%` command, or returns false to refuse it. */
  protected abstract takeConfiguration(typeCode: number, format: number): boolean;
  /** Every command that it understood to be for it; a broadcast ends in `**`. */
  protected heard?(command: string): void;

  protected get format(): number {
    return this.stored.flags & 3;
  }

  protected done(data = ''): string {
    return `!${toHex(this.address)}${data}`;
  }

  protected refused(): string {
    return `?${toHex(this.address)}`;
  }

  protected deafFor(durationMs: number): void {
    this.#deafUntilMs = this.nowMs + durationMs;
  }

  protected calibrate(command: string): string {
    this.calibrations.push(command);
    return this.done();
  }

  #answer(command: string): string | undefined {
    for (const [pattern, answer] of (this.#rules ??= [...this.rules(), ...this.#commonRules()])) {
      const match = pattern.exec(command);
      if (match) return answer(...match.slice(1));
    }
    return this.options.unknownCommands === 'refused' ? this.refused() : undefined;
  }

  #commonRules(): Rule[] {
    const { stored } = this;
    const icpRules: Rule[] = [
      [
        /^~O(.{1,6})$/,
        (name = '') => {
          stored.name = name;
          return this.done();
        },
      ],
      [/^\$P([01])$/, (protocol) => this.#setProtocol(protocol === '1')],
    ];
    const restartRule: Rule = [/^\$5$/, () => this.#reportRestart()];
    return [
      [/^\$M$/, () => this.done(stored.name)],
      [/^\$F$/, () => this.done(this.options.firmware ?? 'A2.02')],
      [
        /^\$2$/,
        () =>
          `!${[stored.address, stored.typeCode, stored.baudCode, stored.flags].map((byte) => toHex(byte)).join('')}`,
      ],
      [
        /^%([\dA-F]{2})([\dA-F]{2})([\dA-F]{2})([\dA-F]{2})$/,
        (...bytes) => this.#configure(bytes.map(hexValue)),
      ],
      ...(this.maker === 'adam' && INPUT_MODULES.has(this.model) ? [] : [restartRule]),
      ...(this.maker === 'icp' ? icpRules : []),
    ];
  }

  #setProtocol(modbus: boolean): string {
    if (!this.initSwitch) return this.refused();
    this.#icpModbus = modbus;
    return this.done();
  }

  #reportRestart(): string {
    const reply = this.done(this.#restarted ? '1' : '0');
    this.#restarted = false;
    return reply;
  }

  #configure([address = 0, typeCode = 0, baudCode = 0, flags = 0]: number[]): string {
    const { stored } = this;
    const changesLink = baudCode !== stored.baudCode || ((flags ^ stored.flags) & CHECKSUM_BIT) !== 0;
    const baud = ratesOf(this.maker)[baudCode & 0x3f] ?? 0;
    if (changesLink && !(this.#active?.init && baud > 0 && baud <= topBaudOf(this.model)))
      return this.refused();
    if (!this.takeConfiguration(typeCode, flags & 3)) return this.refused();
    Object.assign(stored, { address, baudCode, flags });
    return `!${toHex(address)}`;
  }
}
