import type { DevicePlace } from '../../../shared/bench/edits';
import type { ModuleConfig } from '../../../shared/bench/io-config';
import type { ModuleStatus } from '../../../shared/bench/io-state';
import { BenchlineError, hasCode, toFault } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { CallOptions, IoBus, IoDevice, IoIdentity, WantedDevice } from '../../instruments/io';
import type { Priority } from '../../transport/line-queue';
import type { BenchContext, BenchLine } from '../contracts';

/** Each try at a dead module holds the line for a third of a second, so tries grow rare. */
const BACK_OFF_MS = [0, 500, 1000, 2000, 4000];
/** Every so many retries look for it under other settings, in case those were changed. */
const RETRIES_PER_OTHER_VARIANT = 4;

export interface UseOptions {
  priority?: Priority;
  /** Tries a module that is backing off, instead of failing at once. */
  insist?: boolean;
}

export function lineDown({ state: { name, problem } }: BenchLine): BenchlineError {
  const message = problem ? `The line "${name}" is down. ${problem}` : `The line "${name}" is not connected.`;
  return new BenchlineError('line-closed', message, { line: name });
}

/**
 * The connection to one module that the bench names: identifies it, retries while it is offline, and verifies that the
 * same model comes back. The other parts of its `IoModule` reach the driver only through `use`.
 */
export class ModuleLink {
  readonly changed = new Emitter();
  /** It has been powered up since it first answered, as far as it can tell. */
  readonly restarted = new Emitter();
  restarts = 0;
  /** Run on each connection, before the module counts as online. They only read. */
  readonly onConnect: ((driver: IoDevice) => Promise<void>)[] = [];
  /** The last one that answered, kept for its model and ranges while the module is offline. */
  driver: IoDevice | undefined;
  identity: IoIdentity | undefined;
  #bus: IoBus | undefined;
  #problem: BenchlineError | undefined;
  #connecting: Promise<void> | undefined;
  #cancelRetry: Cancel | undefined;
  #failures = 0;
  #busy = false;
  #inGap = false;

  constructor(
    readonly context: BenchContext,
    private readonly benchLine: BenchLine,
    readonly address: number,
  ) {}

  get lineName(): string {
    return this.benchLine.config.name;
  }

  /** Undefined while the module is online. */
  get problem(): BenchlineError | undefined {
    return this.#bus ? this.#problem : lineDown(this.benchLine);
  }

  get config(): Partial<ModuleConfig> {
    return this.context.config.modules.find((entry) => this.holds(entry)) ?? {};
  }

  get label(): string {
    return this.identity?.title ?? `module at address ${this.address}`;
  }

  get status(): ModuleStatus {
    const { identity, driver, problem } = this;
    const offline = problem?.code === 'unknown-model' ? 'unknown-model' : 'offline';
    return {
      line: this.lineName,
      address: this.address,
      state: this.#busy ? 'busy' : problem ? offline : 'online',
      problem: problem?.message,
      name: identity?.name,
      model: identity?.model,
      label: identity?.label,
      firmware: identity?.firmware,
      description: driver?.description,
      channels: driver && [...driver.outputs, ...driver.inputs],
      rangeCodes: driver?.rangeCodes,
    };
  }

  holds({ line, address }: DevicePlace): boolean {
    return line === this.lineName && address === this.address;
  }

  async attach(bus: IoBus): Promise<void> {
    this.#bus = bus;
    this.#problem = new BenchlineError('line-closed', `The line "${this.lineName}" is still connecting.`);
    this.#failures = 0;
    await this.#connecting;
    await this.#connect('all', {});
  }

  detach(): void {
    this.#bus = undefined;
    this.#cancelRetry?.();
    this.changed.emit();
  }

  /** Runs `work` on the driver. Silence takes the module offline, and it is looked for until it answers again. */
  async use<T>(work: (driver: IoDevice) => Promise<T>, { insist, priority }: UseOptions = {}): Promise<T> {
    if (this.problem && insist && !this.#busy) {
      // A stop must not wait for a try that stands at the back of the queue.
      const joined = priority === 'stop' ? undefined : this.#connecting;
      await (joined ?? this.#connect('usual', { priority }));
    }
    const { driver, problem } = this;
    if (problem || !driver) throw problem;
    try {
      return await work(driver);
    } catch (error) {
      const isStillOnline = driver === this.driver && !this.problem;
      if (isStillOnline && hasCode(error, 'reply-timeout', 'bad-reply')) this.#fail(error);
      throw error;
    }
  }

  /** Finds out whether a module that nobody is asking is still there. */
  ping(): void {
    if (this.problem) return;
    // The answer shows in its status.
    this.use((driver) => driver.ping({ priority: 'poll' })).catch(() => undefined);
  }

  /** The only place that may ask, besides a connection: asking clears the module's flag. */
  async askAboutRestart(options: CallOptions = {}, { insist = false } = {}): Promise<void> {
    if (!this.driver?.hasRestarted) return;
    // Without the caller's signal, so that an answer is never dropped.
    const ask = async (driver: IoDevice) => driver.hasRestarted?.({ priority: options.priority });
    if (await this.use(ask, { insist })) this.#noteRestart();
  }

  /** Leaves the module alone while `work` changes its settings, since polling can make such a change fail. */
  async setAside<T>(work: () => Promise<T>): Promise<T> {
    const busy = new BenchlineError(
      'in-use',
      `The settings of the ${this.label} are being changed. Wait a moment.`,
    );
    if (this.#busy) throw busy;
    this.#busy = true;
    this.#cancelRetry?.();
    this.#show(busy);
    await this.#connecting;
    try {
      return await work();
    } finally {
      this.#busy = false;
      this.#failures = 0;
      await this.#connect('usual', {});
    }
  }

  #connect(variants: WantedDevice['variants'], options: CallOptions): Promise<void> {
    const bus = this.#bus;
    if (!bus) return Promise.resolve();
    this.#cancelRetry?.();
    const wanted = (): boolean => bus === this.#bus && !this.#busy && this.problem !== undefined;
    const attempt = this.#open(bus, variants, options)
      .then((driver) => void (wanted() && this.#online(driver)))
      .catch((error: unknown) => void (wanted() && this.#fail(error)))
      .finally(() => {
        if (this.#connecting === attempt) this.#connecting = undefined;
      });
    return (this.#connecting = attempt);
  }

  async #open(bus: IoBus, variants: WantedDevice['variants'], options: CallOptions): Promise<IoDevice> {
    const { address, config, identity: last } = this;
    const found = await bus.identify(
      { address, config, bench: this.context.config, last, variants },
      options,
    );
    if (this.driver && found.model !== last?.model) {
      const message = `The ${found.title} answers in place of the ${last?.label}. Put that back, or open the bench again to use the new one.`;
      throw new BenchlineError('wrong-device', message, { device: found.title });
    }
    this.identity = found;
    const driver = await found.open(options, this.driver !== undefined || this.#inGap);
    // The first answer only clears the flag, which is up from when the module was switched on.
    if ((await driver.hasRestarted?.(options)) && this.driver) this.#noteRestart();
    for (const hook of this.onConnect) await hook(driver);
    return driver;
  }

  #noteRestart(): void {
    this.restarts++;
    this.context.report('device', `The ${this.label} has restarted.`, this.lineName);
    this.restarted.emit();
  }

  #online(driver: IoDevice): void {
    this.#cancelRetry?.();
    this.driver = driver;
    this.#failures = 0;
    this.#show(undefined);
    if (this.#inGap) this.context.report('restored', `The ${this.label} answers again.`, this.lineName);
    this.#inGap = false;
  }

  #fail(error: unknown): void {
    const { code, message, details } = toFault(error);
    const isNewFault = !this.#inGap || (code === 'wrong-device' && this.problem?.code !== code);
    const { inputs, outputs } = this.context.config;
    const awaitsSetUp = code === 'unknown-model' && ![...inputs, ...outputs].some((each) => this.holds(each));
    // A line reports its own gap, and nothing is missed of a module with no named channel yet.
    const isGap = code !== 'line-closed' && !awaitsSetUp;
    if (isNewFault && isGap) this.context.report('gap', message, this.lineName);
    this.#inGap ||= isGap;
    const failures = this.#failures++;
    const variants = (failures + 1) % RETRIES_PER_OTHER_VARIANT === 0 ? 'other' : 'usual';
    this.#cancelRetry?.();
    if (code !== 'unknown-model') {
      const delayMs = BACK_OFF_MS[Math.min(failures, BACK_OFF_MS.length - 1)] ?? 0;
      this.#cancelRetry = this.context.clock.after(
        delayMs,
        () => void this.#connect(variants, { priority: 'poll' }),
      );
    }
    this.#show(new BenchlineError(code, message, details));
  }

  #show(problem: BenchlineError | undefined): void {
    this.#problem = problem;
    this.changed.emit();
  }
}
