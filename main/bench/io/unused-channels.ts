import type { InputConfig } from '../../../shared/bench/io-config';
import { hasCode, messageOf } from '../../../shared/errors';
import type { BenchModule } from './bench-module';

/**
 * Switches a module's other channels off for a while, so that the wanted ones are renewed sooner.
 * After a crash they stay off; the mask is read at every connection, so they then read as missing, never as stale.
 */
export class UnusedChannels {
  /** The user's own mask, while it is still to be put back. */
  #original: boolean[] | undefined;
  #holders = 0;

  constructor(private readonly module: BenchModule) {
    module.changed.on(() => {
      if (this.#original && this.#holders === 0 && !module.problem) void this.restore();
    });
  }

  /** The user's own mask. Undefined where the module has none. */
  get own(): boolean[] | undefined {
    return this.#original ?? this.module.driver?.mask?.enabled;
  }

  /** Takes the user's own mask from a run that was cut short before it could put that back. */
  adopt(enabled: boolean[]): void {
    if (enabled.length === this.own?.length) this.#original = enabled;
  }

  /** The mask that leaves only these inputs on, and those that an alarm watches. Undefined where there is no mask. */
  maskFor(inputs: readonly InputConfig[]): boolean[] | undefined {
    const watched = this.module.context.config.inputs.filter(
      (input) => input.alarm && this.module.holds(input),
    );
    const kept = new Set([...inputs, ...watched].map(({ channel }) => channel));
    const mask = this.own?.map((on, channel) => on && kept.has(channel));
    return mask?.includes(true) ? mask : undefined;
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

  /** Tried again when a module that is away comes back. */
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
