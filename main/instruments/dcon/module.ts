import type { ModuleIdentity } from '../../../shared/dcon/identity';
import type { ModelSpec } from '../../../shared/dcon/models';
import { baudOf, CHECKSUM_FLAG, type ModuleSettings } from '../../../shared/dcon/settings';
import { BenchlineError } from '../../../shared/errors';
import type { CallOptions } from '../io';
import { readConfiguration } from './identify-requests';
import type { Station } from './line';
import type { Link } from './link';

/** What all kinds of module share. Settings are read once, and again only after something may have changed them. */
export abstract class DconModule<Model extends ModelSpec = ModelSpec> {
  readonly model: Model;
  /** @internal */
  protected readonly link: Link;
  #loaded: Promise<void> | undefined;
  #loadedAfter: Station['change'];

  /** @internal */
  constructor(link: Link, model: Model) {
    this.link = link;
    this.model = model;
    this.#loadedAfter = this.lastChange;
  }

  get address(): number {
    return this.link.address;
  }

  /** @internal */
  get identity(): ModuleIdentity {
    return this.link.identity;
  }

  /** @internal As last read from the module. */
  get settings(): ModuleSettings {
    const { configuration } = this.identity;
    return {
      address: configuration.address,
      baud: baudOf(this.model.family, configuration),
      checksum: (configuration.flags & CHECKSUM_FLAG) !== 0,
    };
  }

  /** @internal Reads the settings, unless they are known. */
  async refresh(options: CallOptions = {}): Promise<void> {
    const changed = this.#loadedAfter !== this.lastChange;
    if (changed || !this.#loaded) {
      const before = this.#loaded;
      this.#loadedAfter = this.lastChange;
      // Others share this load, so one caller's signal must not end it.
      this.#loaded = this.#reload(before, changed, { priority: options.priority });
    }
    await this.#loaded;
    if (this.#loadedAfter !== this.lastChange) await this.refresh(options);
  }

  /** @internal */
  protected abstract load(options: CallOptions): Promise<void>;

  /** @internal */
  protected get lastChange(): Station['change'] {
    return this.link.line.station(this.address).change;
  }

  /** @internal */
  protected checkChannel(channel: number, count: number, what: string): void {
    if (Number.isInteger(channel) && channel >= 0 && channel < count) return;
    const has =
      count === 0 ? 'It has none' : count === 1 ? 'Its only one is 0' : `They run from 0 to ${count - 1}`;
    throw new BenchlineError('out-of-range', `The ${this.link.label} has no ${what} ${channel}. ${has}.`, {
      device: this.link.label,
      channel,
    });
  }

  async #reload(before: Promise<void> | undefined, changed: boolean, options: CallOptions): Promise<void> {
    await before?.catch(() => undefined);
    try {
      if (changed) {
        const configuration = await this.link.ask(readConfiguration(this.address), options);
        this.link.identity = { ...this.identity, configuration };
      }
      await this.load(options);
    } catch (error) {
      this.link.line.markChanged(this.address);
      throw error;
    }
  }
}
