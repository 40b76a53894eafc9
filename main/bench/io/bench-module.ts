import type { DevicePlace } from '../../../shared/bench/edits';
import type { ModuleConfig } from '../../../shared/bench/io-config';
import type { ModuleStatus } from '../../../shared/bench/io-state';
import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import { BenchlineError, hasCode, toFault } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { identify } from '../../instruments/dcon/identify';
import { readConfiguration } from '../../instruments/dcon/identify-requests';
import type { DconLine } from '../../instruments/dcon/line';
import { Link } from '../../instruments/dcon/module';
import { openModule, withModel, type AnyModule } from '../../instruments/dcon/open-module';
import type { CallOptions } from '../../instruments/dcon/request';
import { Emitter } from '../../emitter';
import type { Priority } from '../../transport/line-queue';
import type { BenchContext, BenchLine } from '../contracts';

/** Each try at a dead module holds the line for a third of a second, so tries grow rare. */
const BACK_OFF_MS = [0, 500, 1000, 2000, 4000];

export interface UseOptions {
  priority?: Priority;
  /** Tries a module that is backing off, instead of failing at once. */
  insist?: boolean;
}

export function lineDown({ state: { name, problem } }: BenchLine): BenchlineError {
  const message = problem ? `The line "${name}" is down. ${problem}` : `The line "${name}" is not connected.`;
  return new BenchlineError('line-closed', message, { line: name });
}

/** One module that the bench names: finds it, notices when it goes, and checks that the same one comes back. */
export class BenchModule {
  readonly changed = new Emitter();
  /** Run on each connection, before the module counts as online. They only read. */
  readonly onConnect: ((driver: AnyModule) => Promise<void>)[] = [];
  /** The last one that answered, kept for its model and ranges while the module is away. */
  driver: AnyModule | undefined;
  identity: ModuleIdentity | undefined;
  line: DconLine | undefined;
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
    return this.line ? this.#problem : lineDown(this.benchLine);
  }

  get config(): Partial<ModuleConfig> {
    return this.context.config.modules.find((entry) => this.holds(entry)) ?? {};
  }

  get label(): string {
    return this.identity ? describeModule(this.identity) : `module at address ${this.address}`;
  }

  get status(): ModuleStatus {
    const { identity, problem } = this;
    const offline = problem?.code === 'unknown-model' ? 'unknown-model' : 'offline';
    return {
      line: this.lineName,
      address: this.address,
      state: this.#busy ? 'busy' : problem ? offline : 'online',
      problem: problem?.message,
      name: identity?.name,
      model: identity?.model?.name,
      label: identity?.model?.label,
      firmware: identity?.firmware,
      rangeCodes: this.driver?.settings.rangeCodes,
    };
  }

  holds({ line, address }: DevicePlace): boolean {
    return line === this.lineName && address === this.address;
  }

  async attach(line: DconLine): Promise<void> {
    this.line = line;
    this.#problem = new BenchlineError('line-closed', `The line "${this.lineName}" is still connecting.`);
    this.#failures = 0;
    await this.#connecting;
    const usual = this.#usualChecksum();
    await this.#connect([usual, !usual, usual], {});
  }

  detach(): void {
    this.line = undefined;
    this.#cancelRetry?.();
    this.changed.emit();
  }

  /** Runs `work` on the driver. Silence takes the module offline, and it is looked for until it answers again. */
  async use<T>(work: (driver: AnyModule) => Promise<T>, { insist, priority }: UseOptions = {}): Promise<T> {
    if (this.problem && insist && !this.#busy) {
      // A stop must not wait for a try that stands at the back of the queue.
      const joined = priority === 'stop' ? undefined : this.#connecting;
      await (joined ?? this.#connect([this.#usualChecksum()], { priority }));
    }
    const { driver, problem } = this;
    if (problem || !driver) throw problem;
    try {
      return await work(driver);
    } catch (error) {
      if (hasCode(error, 'reply-timeout', 'bad-reply') && driver === this.driver && !this.problem)
        this.#fail(error);
      throw error;
    }
  }

  /** Finds out whether a module that nobody is asking is still there. */
  ping(): void {
    const { line } = this;
    if (!line || this.problem) return;
    const ask = ({ identity }: AnyModule) =>
      new Link(line, identity).ask(readConfiguration(this.address), { priority: 'poll' });
    // The answer shows in its status.
    this.use(ask).catch(() => undefined);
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
      await this.#connect([this.#usualChecksum()], {});
    }
  }

  #usualChecksum(): boolean {
    return this.identity?.checksum ?? this.config.checksum ?? false;
  }

  #connect(checksumModes: boolean[], options: CallOptions): Promise<void> {
    const line = this.line;
    if (!line) return Promise.resolve();
    this.#cancelRetry?.();
    const wanted = (): boolean => line === this.line && !this.#busy && this.problem !== undefined;
    const attempt = this.#open(line, checksumModes, options)
      .then((driver) => void (wanted() && this.#online(driver)))
      .catch((error: unknown) => void (wanted() && this.#fail(error)))
      .finally(() => {
        if (this.#connecting === attempt) this.#connecting = undefined;
      });
    return (this.#connecting = attempt);
  }

  async #open(line: DconLine, checksumModes: boolean[], options: CallOptions): Promise<AnyModule> {
    const found = withModel(await identify(line, this.address, checksumModes, options), this.config);
    if (this.driver && found.model?.name !== this.driver.model.name) {
      const message = `The ${describeModule(found)} answers in place of the ${this.driver.model.label}. Put that back, or open the bench again to use the new one.`;
      throw new BenchlineError('wrong-device', message, { device: describeModule(found) });
    }
    this.identity = found;
    const driver = await openModule(line, found, options);
    // It may have just been powered up, with no conversion made yet.
    if (this.driver || this.#inGap) line.station(this.address).backAtMs = this.context.clock.nowMs();
    for (const hook of this.onConnect) await hook(driver);
    return driver;
  }

  #online(driver: AnyModule): void {
    this.#cancelRetry?.();
    this.driver = driver;
    this.#failures = 0;
    this.#show(undefined);
    if (this.#inGap) this.context.report('restored', `The ${this.label} answers again.`, this.lineName);
    this.#inGap = false;
  }

  #fail(error: unknown): void {
    const { code, message, details } = toFault(error);
    const isNews = !this.#inGap || (code === 'wrong-device' && this.problem?.code !== code);
    if (isNews && code !== 'line-closed') this.context.report('gap', message, this.lineName);
    this.#inGap ||= code !== 'line-closed';
    const failures = this.#failures++;
    // Now and then the other checksum mode is tried, in case that was changed.
    const checksum = this.#usualChecksum() !== (failures % 4 === 3);
    this.#cancelRetry?.();
    if (code !== 'unknown-model') {
      const delayMs = BACK_OFF_MS[Math.min(failures, BACK_OFF_MS.length - 1)] ?? 0;
      this.#cancelRetry = this.context.clock.after(
        delayMs,
        () => void this.#connect([checksum], { priority: 'poll' }),
      );
    }
    this.#show(new BenchlineError(code, message, details));
  }

  #show(problem: BenchlineError | undefined): void {
    this.#problem = problem;
    this.changed.emit();
  }
}
