import { describeModule, type Configuration, type ModuleIdentity } from '../../../shared/dcon/identity';
import {
  CHECKSUM_FLAG,
  INIT_ADDRESS,
  recalibrates,
  RECALIBRATION_MS,
  type ModuleSettings,
} from '../../../shared/dcon/settings';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { sleep } from '../../clock';
import { AnalogInputModule } from './analog-input';
import { AnalogOutputModule } from './analog-output';
import { channelDigits, writeChannelRange } from './analog-setup';
import type { DconBus } from './bus';
import { DigitalModule } from './digital';
import { hex } from './frame';
import { identify } from './identify';
import { readConfiguration } from './identify-requests';
import { Link } from './link';
import { openModule, type AnyModule } from './open-module';
import { writeOutputType } from './output-type';
import { firstProblem, toConfiguration } from './settings-change';

const STORE_MS = 50;

export const hasRangePerChannel = (module: AnyModule): boolean =>
  !(module instanceof DigitalModule) && module.hasRangePerChannel;

/**
 * Changes what a module stores, and verifies it by reading everything back. Never calibrates.
 * `ModuleEditor` makes one for each change, while the bench does not poll the module.
 */
export class ModuleConfigurer {
  /** Set once the module has accepted a new address, even if a later step fails. */
  storedAddress: number;

  constructor(
    private readonly bus: DconBus,
    /** As last read back. */
    public module: AnyModule,
  ) {
    this.storedAddress = module.settings.address;
  }

  async apply(wanted: ModuleSettings): Promise<AnyModule> {
    const device = describeModule(this.module.identity);
    const perChannel = hasRangePerChannel(this.module);
    const problem = firstProblem(this.module, wanted, perChannel);
    if (problem) throw new BenchlineError('invalid-input', `The ${device} ${problem}.`, { device });
    const configuration = toConfiguration(this.module, wanted, perChannel);
    if (JSON.stringify(configuration) !== JSON.stringify(this.module.identity.configuration)) {
      await this.#checkAddressIsFree(wanted.address);
      await this.#store(configuration);
    }
    await this.#writeChannels(wanted);
    await this.module.refresh();

    const held = this.module.settings;
    const keys = ['baud', 'checksum', 'format', 'rangeCodes', 'enabled'] as const;
    if (keys.some((key) => wanted[key] !== undefined && String(wanted[key]) !== String(held[key]))) {
      throw this.#link.unconfirmed('it holds other settings');
    }
    return this.module;
  }

  get #link(): Link {
    return new Link(this.bus.line, this.module.identity);
  }

  async #checkAddressIsFree(address: number): Promise<void> {
    if (address === this.storedAddress || address === this.module.address) return;
    const other = await this.bus.probe(address, { timeoutMs: 300 });
    if (!other) return;
    const message = `Address ${address} belongs to the ${describeModule(other)}. Choose one that is free.`;
    throw new BenchlineError('address-conflict', message, { address });
  }

  async #store({ address, typeCode, baudCode, flags }: Configuration): Promise<void> {
    const { model, identity } = this.module;
    const link = this.#link;
    const command = `%${[link.address, address, model.fixedTypeCode ?? typeCode, baudCode, flags].map((byte) => hex(byte)).join('')}`;
    const parse = (reply: string) =>
      reply === `!${hex(address)}` || reply === `!${hex(link.address)}` || undefined;
    try {
      await link.change({ command, purpose: 'store its configuration', parse, kind: 'once' }, {});
      this.storedAddress = address;
    } catch (error) {
      const before = identity.configuration;
      const changesLink = baudCode !== before.baudCode || ((flags ^ before.flags) & CHECKSUM_FLAG) !== 0;
      if (hasCode(error, 'command-rejected') && changesLink) throw needsInit(identity);
      // Only the reply may have been lost, so the module is looked for all the same.
      if (!hasCode(error, 'reply-timeout', 'bad-reply')) throw error;
    }
    // Asking an ADAM analog input anything while it recalibrates can make the change fail.
    await sleep(this.bus.line.clock, recalibrates(model) ? RECALIBRATION_MS : STORE_MS);
    const found = await this.#findAgain(
      link.address === INIT_ADDRESS ? [INIT_ADDRESS, address] : [address, link.address],
    );
    // In INIT mode some modules show their stored address, and others just 00.
    if (found.configuration.address !== INIT_ADDRESS) this.storedAddress = found.configuration.address;
    if (this.storedAddress !== address) throw link.unconfirmed(`it still has address ${this.storedAddress}`);
    this.module = await openModule(this.bus.line, { ...found, model }, {});
  }

  #findAgain(addresses: number[]): Promise<ModuleIdentity> {
    const { checksum } = this.module.identity;
    return this.#retryWhileStoring((attempt) =>
      identify(this.bus.line, addresses[attempt % addresses.length] ?? 0, [checksum, checksum], {}),
    );
  }

  async #writeChannels({ rangeCodes = [], enabled }: ModuleSettings): Promise<void> {
    const { module } = this;
    const link = this.#link;
    const before = module.settings;
    for (const [channel, code] of rangeCodes.entries()) {
      if (!hasRangePerChannel(module) || code === before.rangeCodes?.[channel]) continue;
      const isPaired = module instanceof AnalogOutputModule && module.rangeCommand === '9';
      const request = isPaired
        ? await writeOutputType(link, channel, code)
        : writeChannelRange(link.address, channelDigits(channel, rangeCodes.length), code);
      await link.change(request, {});
      await this.#retryWhileStoring(() => link.ask(readConfiguration(link.address), {}));
    }
    if (module instanceof AnalogInputModule && enabled && String(enabled) !== String(before.enabled)) {
      await module.setEnabled(enabled);
    }
  }

  /** Any module may be deaf for a while after storing a setting. */
  async #retryWhileStoring<T>(ask: (attempt: number) => Promise<T>): Promise<T> {
    const { clock } = this.bus.line;
    const untilMs = clock.nowMs() + RECALIBRATION_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        return await ask(attempt);
      } catch (error) {
        if (!hasCode(error, 'reply-timeout', 'bad-reply') || clock.nowMs() > untilMs) throw error;
      }
    }
  }
}

function needsInit(identity: ModuleIdentity): BenchlineError {
  const device = describeModule(identity);
  const message = `The ${device} changes its baud rate or checksum only in INIT mode. Switch it off, set its INIT switch or wire INIT to ground, switch it on, and apply again.`;
  return new BenchlineError('command-rejected', message, { device });
}
