import type { ModuleStatus } from '../../../shared/bench/io-state';
import { BenchlineError, messageOf } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { CallOptions, SafeValues, Watchdog, WatchdogStatus } from '../../instruments/io';
import type { ModuleLink } from './module-link';
import type { ModuleOutputs } from './module-outputs';

const FEEDS_PER_TIMEOUT = 4;

/**
 * Arms, feeds and disarms the watchdog of a module that has one in the bench. Opening a bench writes no setting,
 * so it is armed just before an output first leaves its safe state.
 */
export class WatchdogKeeper {
  readonly tripped = new Emitter();
  state: ModuleStatus['watchdog'];
  #watchdog: Watchdog | undefined;
  /** The timeout and safe values that it was armed with. */
  #armedWith: string | undefined;
  #timeoutS: number | undefined;
  #arming: Promise<void> | undefined;
  #cancelFeed: Cancel | undefined;
  /** Old firmware never says that it is armed. */
  #showsArmed = false;
  #closed = false;

  constructor(
    private readonly module: ModuleLink,
    private readonly outputs: ModuleOutputs,
  ) {
    module.onConnect.push(async (driver) => {
      this.#watchdog = driver.watchdog;
      // A module that lacks the command is still of use; arming it will say what is wrong.
      const status = module.config.watchdogS && (await this.#watchdog?.status({}).catch(() => undefined));
      if (status) this.#saw(status);
    });
    outputs.beforeWrite = async ({ safe = false }, value, { priority }) => {
      if (priority !== 'stop' && Number(value) !== Number(safe)) await this.#ensureArmed();
    };
    module.restarted.on(() => {
      if (this.state === 'armed') void this.#rearmIfLost();
    });
    outputs.writeIgnored.on(() => this.#saw({ armed: false, tripped: true }));
    module.context.configChanged.on(() => {
      if (this.state === 'armed')
        this.#followConfig().catch((error: unknown) => this.#report(messageOf(error)));
    });
  }

  /** Asks the module. Undefined when it has no watchdog. */
  async check(options: CallOptions = {}): Promise<WatchdogStatus | undefined> {
    const watchdog = this.#watchdog;
    if (!watchdog) return undefined;
    const status = await this.module.use(() => watchdog.status(options));
    this.#saw(status);
    return status;
  }

  /** May switch the module's outputs to their safe states, which is the only way to store them on some modules. */
  async arm(timeoutS: number): Promise<void> {
    await this.module.use(() => this.#required().arm(timeoutS, this.#safeValues(), {}));
    this.#armedWith = this.#wanted(timeoutS);
    this.#timeoutS = timeoutS;
    this.#show('armed');
  }

  /** For one that had to be disarmed for a moment. Switches no output, and reports a failure instead of throwing. */
  async rearm(): Promise<void> {
    await this.module
      .use(() => this.#ensureArmed())
      .catch((error: unknown) =>
        this.#report(`The watchdog of the ${this.module.label} is not armed. ${messageOf(error)}`),
      );
  }

  async disarm(): Promise<void> {
    if (this.state !== 'armed') return;
    // It is fed until the module has confirmed, and the status checks meanwhile must not take this for a loss.
    this.#showsArmed = false;
    await this.module.use(() => this.#required().disarm({}));
    this.#show(undefined);
  }

  async clearTrip(): Promise<void> {
    await this.module.use(async () => this.#required().clearTrip?.({}));
    await this.check();
    this.outputs.forgetProblems();
  }

  /** Left armed, it would trip after a clean exit and lock the module for its next user. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#cancelFeed?.();
    await this.disarm().catch((error: unknown) =>
      this.#report(
        `The watchdog of the ${this.module.label} is still armed, and will trip. ${messageOf(error)}`,
      ),
    );
  }

  /** Some modules forget their watchdog with their power. */
  async #rearmIfLost(): Promise<void> {
    await this.check().catch(() => undefined);
    if (this.state === undefined && !this.module.problem) await this.rearm();
  }

  #ensureArmed(): Promise<void> {
    const { watchdogS } = this.module.config;
    if (watchdogS === undefined || this.state === 'tripped') return Promise.resolve();
    if (this.state === 'armed' && this.#armedWith === this.#wanted(watchdogS)) return Promise.resolve();
    return (this.#arming ??= this.#armWithoutSwitching(watchdogS).finally(() => (this.#arming = undefined)));
  }

  async #armWithoutSwitching(timeoutS: number): Promise<void> {
    if (await this.#required().mustSwitchToArm?.(this.#safeValues(), {})) {
      const message = `The ${this.module.label} holds other safe states than the bench does. Arm its watchdog again in the module's settings, which stores them.`;
      throw new BenchlineError('device-fault', message, { device: this.module.label });
    }
    await this.arm(timeoutS);
  }

  #followConfig(): Promise<void> {
    return this.module.config.watchdogS === undefined ? this.disarm() : this.#ensureArmed();
  }

  #required(): Watchdog {
    if (this.#watchdog) return this.#watchdog;
    const message = `The ${this.module.label} has no watchdog that Benchline can use. Remove "watchdogS" from its entry in the bench.`;
    throw new BenchlineError('unsupported', message, { device: this.module.label });
  }

  #safeValues(): SafeValues {
    const { configs } = this.outputs;
    const length = this.module.driver?.outputs.length ?? 0;
    return Array.from({ length }, (_, channel) => configs.find((output) => output.channel === channel)?.safe);
  }

  #wanted(timeoutS: number): string {
    return JSON.stringify([timeoutS, this.#safeValues()]);
  }

  #saw({ armed, tripped }: WatchdogStatus): void {
    if (tripped && this.state !== 'tripped') {
      this.#report(
        `The watchdog of the ${this.module.label} has tripped: it lost contact with the PC, and holds its outputs at their safe states. Clear the trip in the module's settings.`,
      );
      this.tripped.emit();
    }
    this.#showsArmed ||= armed;
    const wasLost = this.state === 'armed' && this.#showsArmed && !armed && !tripped;
    if (wasLost) this.#report(`The watchdog of the ${this.module.label} is no longer armed.`);
    if (tripped) this.#show('tripped');
    else if (this.state !== 'armed' || wasLost)
      this.#show(armed && this.module.config.watchdogS ? 'armed' : undefined);
  }

  #show(state: ModuleStatus['watchdog']): void {
    this.state = state;
    this.#cancelFeed?.();
    if (state === 'armed') this.#feed();
    this.module.changed.emit();
  }

  /** The next feed is timed from this one's start, whatever becomes of it. */
  #feed(): void {
    const { module } = this;
    const watchdogS = this.#timeoutS ?? module.config.watchdogS;
    const watchdog = this.#watchdog;
    if (!watchdog || watchdogS === undefined || this.#closed) return;
    this.#cancelFeed = module.context.clock.after((watchdogS * 1000) / FEEDS_PER_TIMEOUT, () => this.#feed());
    const feed = (): Promise<void> => watchdog.feed({ priority: 'stop' });
    const fed = watchdog.fedByBroadcast ? feed() : module.use(feed);
    // A failure shows in the module's status.
    fed.then(() => watchdog.clearTrip && this.check({ priority: 'poll' })).catch(() => undefined);
  }

  #report(text: string): void {
    this.module.context.report('device', text, this.module.lineName);
  }
}
