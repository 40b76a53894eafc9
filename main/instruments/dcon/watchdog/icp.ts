import { sleep } from '../../../clock';
import type { CallOptions, SafeValues, WatchdogStatus } from '../../io';
import { outputTolerance, type AnalogOutputModule } from '../analog-output';
import { DigitalModule } from '../digital';
import { fromHex, hex } from '../frame';
import type { Link } from '../link';
import { query, setting } from '../request';
import { tenths, DconWatchdog } from './watchdog';

/** The slowest slew rate covers five counts in this time. */
const SLEW_POLL_MS = 200;

/**
 * An ICP module's host watchdog. It latches a trip, and can store as safe only the values that it is driving,
 * so arming may have to set the outputs first.
 */
export class IcpWatchdog extends DconWatchdog {
  constructor(
    link: Link,
    private readonly module: DigitalModule | AnalogOutputModule,
  ) {
    super(link);
  }

  async status(options: CallOptions): Promise<WatchdogStatus> {
    const request = query(
      this.link.address,
      ['~', '0'],
      'report on its watchdog',
      /^[\dA-F]{2}$/i,
      ([bits]) => fromHex(bits),
    );
    const bits = await this.link.ask(request, options);
    return { armed: (bits & 0x80) !== 0, tripped: (bits & 0x04) !== 0 };
  }

  async mustSwitchToArm(safe: SafeValues, options: CallOptions): Promise<boolean> {
    const toStore = await this.#differing('stored', safe, options);
    const toDrive = toStore.length > 0 ? await this.#differing('present', safe, options) : [];
    return toDrive.some((channel) => this.module instanceof DigitalModule || toStore.includes(channel));
  }

  async arm(timeoutS: number, safe: SafeValues, options: CallOptions): Promise<void> {
    const { link } = this;
    await this.#storeSafeValues(safe, options);
    await link.ask(setting(link.address, ['~', `31${hex(tenths(timeoutS))}`], 'arm its watchdog'), options);
    // Old firmware leaves out the digit that says whether it is on.
    const request = query(
      link.address,
      ['~', '2'],
      'give its watchdog setting',
      /^[01]?[\dA-F]{2}$/i,
      ([digits]) => digits,
    );
    const held = (await link.ask(request, options)).toUpperCase().padStart(3, '1');
    if (held !== `1${hex(tenths(timeoutS))}`) throw link.unconfirmed('its watchdog is not armed');
  }

  async disarm(options: CallOptions): Promise<void> {
    await this.link.ask(setting(this.link.address, ['~', '30FF'], 'disarm its watchdog'), options);
    if ((await this.status(options)).armed) throw this.link.unconfirmed('its watchdog is still armed');
  }

  async clearTrip(options: CallOptions): Promise<void> {
    await this.link.ask(setting(this.link.address, ['~', '1'], 'clear its watchdog trip'), options);
  }

  async #storeSafeValues(safe: SafeValues, options: CallOptions): Promise<void> {
    const { link, module } = this;
    const channels = await this.#differing('stored', safe, options);
    if (channels.length === 0) return;
    const toDrive = await this.#differing('present', safe, options);
    const store = (what: string) =>
      link.ask(setting(link.address, ['~', `5${what}`], 'store its safe state'), options);
    if (module instanceof DigitalModule) {
      for (const channel of toDrive) await module.set(channel, Boolean(safe[channel]), options);
      await store('S');
    } else {
      for (const channel of channels) {
        if (toDrive.includes(channel)) await this.#slewTo(module, channel, Number(safe[channel]), options);
        await store(module.model.outputs > 1 ? String(channel) : '');
      }
    }
    if ((await this.#differing('stored', safe, options)).length > 0)
      throw link.unconfirmed('it holds other safe states');
  }

  /** The module stores what it is driving, and with a slew rate that lags the command. */
  async #slewTo(
    module: AnalogOutputModule,
    channel: number,
    value: number,
    options: CallOptions,
  ): Promise<void> {
    const target = await module.set(channel, value, options);
    for (let before = NaN; ;) {
      const present = await module.read(channel, options);
      if (present === target || present === before) return;
      before = present;
      await sleep(this.link.line.clock, SLEW_POLL_MS, options.signal);
    }
  }

  /** The channels whose stored safe value, or present value, is not the wanted one. */
  async #differing(which: 'stored' | 'present', safe: SafeValues, options: CallOptions): Promise<number[]> {
    const { link, module } = this;
    if (module instanceof DigitalModule) {
      const stored = query(link.address, ['~', '4S'], 'give its safe state', /^[\dA-F]{4}$/i, ([word]) =>
        module.decodeState(fromHex(word)),
      );
      const { outputs } = await (which === 'stored' ? link.ask(stored, options) : module.read(options));
      return [...outputs.keys()].filter((channel) => outputs[channel] !== Boolean(safe[channel]));
    }
    const channels: number[] = [];
    for (const [channel, wanted] of safe.entries()) {
      if (wanted === undefined) continue;
      const range = module.check(channel, Number(wanted));
      const value = await (which === 'stored'
        ? link.ask(module.valueRequest(['~', '4'], channel), options)
        : module.read(channel, options));
      if (Math.abs(value - Number(wanted)) > outputTolerance(range)) channels.push(channel);
    }
    return channels;
  }
}
