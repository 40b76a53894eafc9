import type { Clock } from '../../clock';
import { Emitter } from '../../emitter';
import { History } from './history';
import { SimulatedModule, type SimulatedModuleOptions } from './module';
import { hexValue, toHex, type Rule } from './text';
import { HostWatchdog } from './watchdog';

/** What digital and analog outputs share: their history, their power-on and safe values, and the watchdog. */
export abstract class SimulatedOutputModule<Value> extends SimulatedModule {
  readonly outputChanged = new Emitter<{ channel: number; value: Value; atMs: number }>();
  readonly watchdog: HostWatchdog;
  powerOnValues: Value[];
  safeValues: Value[];
  /** Channels that take a command and stay as they are. */
  readonly stuck = new Set<number>();
  readonly #outputs: History<Value>[];

  constructor(
    model: string,
    clock: Clock,
    options: SimulatedModuleOptions & { baud: number },
    typeCode: number,
    count: number,
    private readonly off: Value,
  ) {
    super(model, clock, options, typeCode);
    this.powerOnValues = Array<Value>(count).fill(off);
    this.safeValues = [...this.powerOnValues];
    this.#outputs = this.powerOnValues.map((value) => new History(value));
    const isOldNudam = this.maker === 'nudam' && /^\D*1\./.test(options.firmware ?? '');
    this.watchdog = new HostWatchdog(clock, () => this.#trip(), isOldNudam ? 53.3 : 100);
  }

  /** Now, or at a moment of the last minute. */
  output(channel: number, atMs?: number): Value {
    return this.#outputs[channel]?.at(atMs) ?? this.off;
  }

  /** What each was last told, which an analog output may still be slewing to. */
  get outputs(): Value[] {
    return this.#outputs.map((history) => history.at());
  }

  /** A tripped ICP module ignores writes until its flag is cleared. */
  protected get ignoresWrites(): boolean {
    return this.maker === 'icp' && this.watchdog.tripped;
  }

  protected drive(channel: number, value: Value): void {
    if (this.stuck.has(channel) || this.#outputs[channel]?.at() === value) return;
    this.#outputs[channel]?.set(value, this.nowMs);
    this.outputChanged.emit({ channel, value, atMs: this.nowMs });
  }

  protected driveAll(values: readonly Value[]): void {
    values.forEach((value, channel) => this.drive(channel, value));
  }

  protected powerChanged(): void {
    const values = this.ignoresWrites ? this.safeValues : this.powerOnValues;
    this.driveAll(this.powered ? values : values.map(() => this.off));
    if (this.powered) this.watchdog.restart();
    else this.watchdog.halt();
  }

  /** ADAM modules count any command as a sign of life; the others only the broadcast. */
  protected override heard(command: string): void {
    if (this.maker === 'adam' ? !command.endsWith('**') : command === '~**') this.watchdog.restart();
  }

  protected icpWatchdogRules(): Rule[] {
    const { watchdog } = this;
    return [
      [/^~0$/, () => this.done(toHex((watchdog.enabled ? 0x80 : 0) | (watchdog.tripped ? 0x04 : 0)))],
      [
        /^~1$/,
        () => {
          watchdog.tripped = false;
          return this.done();
        },
      ],
      [/^~2$/, () => this.done(`${Number(watchdog.enabled)}${toHex(watchdog.timeout)}`)],
      [
        /^~3([01])(?!00)([\dA-F]{2})$/,
        (on, tenths) => {
          watchdog.set(on === '1', hexValue(tenths));
          return this.done();
        },
      ],
    ];
  }

  #trip(): void {
    this.nowMs = this.clock.nowMs();
    if (this.maker === 'icp') this.watchdog.enabled = false;
    this.driveAll(this.safeValues);
  }
}
