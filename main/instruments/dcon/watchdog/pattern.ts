import type { CallOptions, SafeValues, WatchdogStatus } from '../../io';
import { fromBits, hex } from '../frame';
import { query, setting, type Request } from '../request';
import { tenths, DconWatchdog } from './watchdog';

/** ADAM and NuDAM modules take the timeout and the safe pattern in one command, and read them back in another. */
abstract class PatternWatchdog extends DconWatchdog {
  protected abstract readSetting(): Request<{ timer: string; pattern: string }>;
  protected abstract writeSetting(timer: string, pattern: string): Request<true>;
  /** Undefined seconds switch it off. */
  protected abstract timer(timeoutS: number | undefined): string;
  protected abstract isOn(timer: string): boolean;

  async status(options: CallOptions): Promise<WatchdogStatus> {
    const { timer } = await this.link.ask(this.readSetting(), options);
    return { armed: this.isOn(timer), tripped: false };
  }

  arm(timeoutS: number, safe: SafeValues, options: CallOptions): Promise<void> {
    return this.write(this.timer(timeoutS), fromBits(safe.map(Boolean)), options);
  }

  disarm(options: CallOptions): Promise<void> {
    return this.write(this.timer(undefined), undefined, options);
  }

  protected async write(timer: string, safe: number | undefined, options: CallOptions): Promise<void> {
    // The width of the pattern differs by model, so it is taken from the module.
    const before = await this.link.ask(this.readSetting(), options);
    const pattern = safe === undefined ? before.pattern : hex(safe, before.pattern.length);
    await this.link.ask(this.writeSetting(timer, pattern), options);
    const after = await this.link.ask(this.readSetting(), options);
    const isRight = this.isOn(timer)
      ? after.timer === timer && after.pattern === pattern
      : !this.isOn(after.timer);
    if (!isRight) throw this.link.unconfirmed('its watchdog holds another setting');
  }
}

export class AdamWatchdog extends PatternWatchdog {
  override readonly fedByBroadcast = false;

  /** The trip flag as last read. What lowers it is not documented, so only its rise counts. */
  #flag = false;

  /** There is no command for it; any that is addressed to the module restarts the timer. */
  override async feed(options: CallOptions): Promise<void> {
    await super.status(options);
  }

  override async status(options: CallOptions): Promise<WatchdogStatus> {
    const { armed } = await super.status(options);
    const wasRaised = this.#flag;
    await this.#readFlag(options);
    this.refusesWrites ||= armed && this.#flag && !wasRaised;
    return { armed, tripped: this.refusesWrites };
  }

  async clearTrip(options: CallOptions): Promise<void> {
    const { timer } = await this.link.ask(this.readSetting(), options);
    await this.write(timer, undefined, options);
  }

  protected override async write(
    timer: string,
    safe: number | undefined,
    options: CallOptions,
  ): Promise<void> {
    await super.write(timer, safe, options);
    await this.#readFlag(options);
    this.refusesWrites = false;
  }

  async #readFlag(options: CallOptions): Promise<void> {
    const { link } = this;
    const request: Request<number> = {
      command: `$${hex(link.address)}X2`,
      purpose: 'say whether its watchdog has tripped',
      parse: (reply) => (/^!0[01]$/.test(reply) ? Number(reply.slice(1)) : undefined),
    };
    this.#flag = (await link.askWhileSupported(request, options)) === 1;
  }

  protected readSetting(): Request<{ timer: string; pattern: string }> {
    const parse = (reply: string) =>
      /^![\dA-F]{4}([\dA-F]{2}){1,2}$/.test(reply)
        ? { timer: reply.slice(1, 5), pattern: reply.slice(5) }
        : undefined;
    return { command: `$${hex(this.link.address)}X1`, purpose: 'give its watchdog setting', parse };
  }

  protected writeSetting(timer: string, pattern: string): Request<true> {
    const request = setting(this.link.address, ['$', `X0${timer}${pattern}`], 'set its watchdog');
    return { ...request, parse: (reply) => reply === '>' || request.parse(reply) };
  }

  /** The manual leaves the base open. The maker's library writes hexadecimal. */
  protected timer(timeoutS = 0): string {
    return hex(tenths(timeoutS), 4);
  }

  protected isOn(timer: string): boolean {
    return timer !== '0000';
  }
}

export class NudamWatchdog extends PatternWatchdog {
  protected readSetting(): Request<{ timer: string; pattern: string }> {
    const reply = /^([01][\dA-F]{2})((?:[\dA-F]{2}){1,3})$/;
    return query(
      this.link.address,
      ['~', '3'],
      'give its watchdog setting',
      reply,
      ([, timer = '', pattern = '']) => ({ timer, pattern }),
    );
  }

  protected writeSetting(timer: string, pattern: string): Request<true> {
    return setting(this.link.address, ['~', `2${timer}${pattern}`], 'set its watchdog');
  }

  protected timer(timeoutS: number | undefined): string {
    if (timeoutS === undefined) return '0FF';
    const unitMs = /^\D*1\./.test(this.link.identity.firmware ?? '') ? 53.3 : 100;
    return `1${hex(Math.min(0xff, Math.round((timeoutS * 1000) / unitMs)))}`;
  }

  protected isOn(timer: string): boolean {
    return timer.startsWith('1');
  }
}
