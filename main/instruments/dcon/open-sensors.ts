import type { CallOptions } from '../io';
import { fromHex } from './frame';
import type { Link } from './link';
import { query } from './request';

/** About as often as a module of eight channels renews them. */
const CHECK_EVERY_MS = 800;

/** An open thermocouple can read as a plausible temperature, so the models that can tell are asked. */
export class OpenSensors {
  #flags = 0;
  #checkedAtMs = -Infinity;

  constructor(
    private readonly link: Link,
    private readonly command: string | undefined,
  ) {}

  has(channel: number): boolean {
    return ((this.#flags >> channel) & 1) === 1;
  }

  async check(force: boolean, options: CallOptions): Promise<void> {
    const { link, command } = this;
    const nowMs = link.line.clock.nowMs();
    if (!command || (!force && nowMs - this.#checkedAtMs < CHECK_EVERY_MS)) return;
    const request = query(link.address, ['$', command], 'report open sensors', /^[\dA-F]{1,2}$/i, ([flags]) =>
      fromHex(flags),
    );
    this.#flags = (await link.askWhileSupported(request, options)) ?? 0;
    this.#checkedAtMs = nowMs;
  }
}
