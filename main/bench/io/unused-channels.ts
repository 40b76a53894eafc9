import type { InputConfig } from '../../../shared/bench/io-config';
import { hasCode, messageOf } from '../../../shared/errors';
import type { ModuleLink } from './module-link';

/**
 * Switches a module's other channels off for a while, so that the wanted ones are renewed sooner.
 * After a crash they stay off; the mask is read at every connection, so they then read as missing, never as stale.
 */
export class UnusedChannels {
  /** The user's own mask, while it is still to be put back. */
  #original: boolean[] | undefined;
  #holders = 0;

  constructor(private readonly module: ModuleLink) {
    module.changed.on(() => {
      if (this.#original && this.#holders === 0 && !module.problem) void this.restore();
    });
  }

  /** The user's own mask. Undefined where the module has none. */
  get own(): boolean[] | undefined {
    return this.#original ?? this.module.driver?.mask?.enabled;
  }

  get isNarrowed(): boolean {
    return this.#holders > 0 && this.#original !== undefined;
  }

  /** Takes the user's own mask from a run that was cut short before it could put that back. */
  adopt(enabled: boolean[]): void {
    if (enabled.length === this.own?.length) this.#original = enabled;
  }

  /** The mask that leaves only these inputs on. Undefined where there is no mask. */
  maskFor(inputs: readonly InputConfig[]): boolean[] | undefined {
    const kept = new Set(inputs.flatMap((input) => (this.module.holds(input) ? input.channel : [])));
    const mask = this.own?.map((on, channel) => on && kept.has(channel));
    return mask?.includes(true) ? mask : undefined;
  }

  /** Stores another mask as the user's own. While a run has narrowed it, that is done as the run ends. */
  async setOwn(enabled: boolean[]): Promise<void> {
    if (this.isNarrowed) this.#original = enabled;
    else await this.module.use(async (driver) => driver.mask?.set(enabled, {}), { insist: true });
    this.module.changed.emit();
  }

  /** Switches inputs on again that have come into use while the others are off. */
  async widen(inputs: readonly InputConfig[]): Promise<void> {
    const present = this.module.driver?.mask?.enabled;
    const mask = this.maskFor(inputs)?.map((on, channel) => on || present?.[channel] === true);
    if (!mask || mask.join() === present?.join()) return;
    await this.module
      .use(async (driver) => driver.mask?.set(mask, {}))
      .catch((error: unknown) =>
        this.#report(`Channels that are in use are still switched off. ${messageOf(error)}`),
      );
  }

  /** A module that cannot do it is only slower, so a failure is reported and not thrown. Call `release` after. */
  async hold(inputs: readonly InputConfig[], signal: AbortSignal | undefined): Promise<void> {
    const present = this.module.driver?.mask?.enabled;
    const shared = this.#holders++ > 0;
    const mask = this.maskFor(inputs)?.map((on, channel) => on || (shared && present?.[channel] === true));
    if (!mask || mask.join() === present?.join()) return;
    this.#original ??= present;
    try {
      await this.module.use(async (driver) => driver.mask?.set(mask, { signal }));
    } catch (error) {
      if (hasCode(error, 'aborted')) throw error;
      this.#report(`Unused channels could not be switched off, so readings take longer. ${messageOf(error)}`);
    }
  }

  async release(): Promise<void> {
    if (--this.#holders === 0) await this.restore();
  }

  /** Tried again when a module that is offline comes back. */
  async restore(): Promise<void> {
    const original = this.#original;
    if (!original) return;
    this.#original = undefined;
    try {
      await this.module.use(async (driver) => driver.mask?.set(original, {}));
    } catch (error) {
      if (this.module.problem) this.#original ??= original;
      this.#report(`Some channels of the ${this.module.label} are still switched off. ${messageOf(error)}`);
    }
  }

  #report(text: string): void {
    this.module.context.report('device', text, this.module.lineName);
  }
}
