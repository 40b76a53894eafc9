import type { AxisConfig } from '../../../shared/bench/axis-config';
import { OLD_AFTER_MS, type AxisDescription, type AxisState } from '../../../shared/bench/axis-state';
import type { DeviceRecord } from '../../../shared/bench/state';
import { BenchlineError, hasCode, messageOf } from '../../../shared/errors';
import { recoverySchema, type Remedy } from '../../../shared/motion/remedy';
import { Emitter } from '../../emitter';
import type { MotionAxis, AxisStatus, ReadOptions, WaitOptions } from '../../instruments/motion/axis';
import type { MotionDevice } from '../../instruments/motion/device';
import type { MotionLine } from '../../instruments/motion/line';
import type { BenchContext } from '../contracts';
import { describeAxis, factsOf, type AxisFacts } from './describe';

/** A servo at rest hunts by a few encoder counts. */
const SERVO_JITTER_MM = 0.00002;

function remedyFor(error: unknown): Remedy | undefined {
  if (hasCode(error, 'address-conflict')) return 'renumber';
  return hasCode(error, 'command-rejected') ? recoverySchema.safeParse(error.details.remedy).data : undefined;
}

export interface AxisHost {
  readonly context: BenchContext;
  readonly axes: readonly TrackedAxis[];
  /** Throws while the line is down. */
  readonly driver: MotionLine;
  /** Why the line is down, if it is. */
  readonly downError: BenchlineError | undefined;
  /** The bench's focus, on whatever line. */
  focusAxis(): TrackedAxis | undefined;
  noteSilence(isNews: boolean): void;
}

/**
 * A named axis: finds its driver after each reconnection, and remembers what the device last reported.
 * It makes no move. Those are in `moves.ts`, which the engines reach through its subclass `BenchAxis`.
 */
export class TrackedAxis {
  readonly name: string;
  /** A move failed while nobody waited for it. */
  readonly moveFailed = new Emitter<Error>();
  /** The device that first answered at this address. No other may take its place. */
  record: DeviceRecord | undefined;
  /** One of our moves is under way. */
  isDriven = false;
  /** The last status may no longer hold. */
  isInDoubt = true;
  /** When the device last gave a position, or failed to. */
  askedAtMs = -Infinity;
  #found: { device: MotionDevice; driver: MotionAxis } | undefined;
  #identity: string | undefined;
  #deviceProductId: number | undefined;
  #facts: AxisFacts | undefined;
  #factsAreCurrent = false;
  #status: AxisStatus | undefined;
  #error: unknown;
  /** Counts arrivals, so that a slow read cannot replace a position that was learnt after it began. */
  #arrivals = 0;
  /** Where the last move was asked to end, before that was rounded to a microstep, and where it did. */
  #aim: { target: number; reached: number } | undefined;

  constructor(
    private readonly firstConfig: AxisConfig,
    private readonly host: AxisHost,
  ) {
    this.name = firstConfig.name;
  }

  get context(): BenchContext {
    return this.host.context;
  }

  get config(): AxisConfig {
    return this.context.config.axes.find(({ name }) => name === this.name) ?? this.firstConfig;
  }

  /** `record` for a run to keep: a stage that the product table lacks goes by the name on its label. */
  get labelledRecord(): DeviceRecord | undefined {
    const { model, stepSizeFor } = this.config;
    const isLabelled = model !== undefined && stepSizeFor === this.#deviceProductId;
    return this.record && isLabelled ? { ...this.record, model } : this.record;
  }

  /** The bench's other axes on the same device. */
  get siblings(): TrackedAxis[] {
    return this.host.axes.filter((other) => other !== this && other.config.address === this.config.address);
  }

  get focusAxis(): TrackedAxis | undefined {
    return this.host.focusAxis();
  }

  /** These three are new objects after each reconnection, so do not keep them. */
  get line(): MotionLine {
    return this.host.driver;
  }

  get device(): MotionDevice {
    return this.#require(this.#found).device;
  }

  get driver(): MotionAxis {
    return this.#require(this.#found).driver;
  }

  /** As last reported, with no exchange. */
  get description(): AxisDescription {
    return describeAxis(this.config, this.#require(this.#facts), this.#require(this.#status));
  }

  state(): AxisState {
    const isOld = this.context.clock.nowMs() - this.askedAtMs > OLD_AFTER_MS;
    const failed = this.#error !== undefined || !this.#found;
    return {
      name: this.name,
      role: this.config.role,
      quality: failed ? 'failed' : isOld ? 'old' : 'live',
      problem: failed ? messageOf(this.#whyUnavailable()) : undefined,
      remedy: remedyFor(this.#error),
      description: this.#facts && this.#status && this.description,
      position: this.#status?.position,
      moving: !failed && (this.isDriven || (this.#status?.moving ?? false)),
      warnings: this.#status?.warnings ?? [],
    };
  }

  /** Asks the device now. */
  async describe(options?: WaitOptions): Promise<AxisDescription> {
    this.#factsAreCurrent = false;
    await this.status(options);
    return this.description;
  }

  async status(options?: ReadOptions): Promise<AxisStatus> {
    const arrivals = this.#arrivals;
    try {
      const { driver } = (this.#factsAreCurrent && this.#found) || (await this.#find(options));
      const motion = this.#factsAreCurrent ? undefined : await driver.motion(options);
      const status = await driver.status(options);
      if (motion) this.#facts = factsOf(driver, motion);
      this.#factsAreCurrent ||= motion !== undefined;
      const { position, moving } = arrivals === this.#arrivals ? status : (this.#status ?? status);
      this.#noteStatus({ ...status, position, moving });
      return status;
    } catch (error) {
      if (!hasCode(error, 'aborted')) this.failed(error);
      throw error;
    }
  }

  /** One exchange. */
  async position(options?: ReadOptions): Promise<number> {
    if (this.#error !== undefined || !this.#found) return (await this.status(options)).position;
    const arrivals = this.#arrivals;
    try {
      const position = await this.driver.position(options);
      if (arrivals === this.#arrivals) this.#notePosition({ position });
      return position;
    } catch (error) {
      if (!hasCode(error, 'aborted')) this.failed(error);
      throw error;
    }
  }

  uses(driver: MotionAxis): boolean {
    return this.#found?.driver === driver;
  }

  aimedAt(target: number, reached: number): void {
    this.#aim = { target, reached };
  }

  forgetAim(): void {
    this.#aim = undefined;
  }

  /**
   * Where a relative move counts from. While the stage stands where the last move left it, that is the place that was
   * asked for: counting from the reported one would add up the rounding of every step.
   */
  countFrom(position: number): number {
    const { unit, microstep } = this.description;
    const { target, reached } = this.#aim ?? { target: position, reached: position };
    const within = Math.max(microstep / 2, unit === 'mm' ? SERVO_JITTER_MM : 0);
    const hasStayed = Math.abs(position - reached) < within;
    const hadArrived = Math.abs(position - target) < within + microstep;
    return hasStayed && hadArrived ? target : position;
  }

  arrived(position: number): void {
    this.#arrivals++;
    this.#notePosition({ position, moving: false });
  }

  /** After something that may have changed its settings or its reference: the next use reads them again. */
  forget(): void {
    this.#factsAreCurrent = false;
    this.isInDoubt = true;
  }

  /** The next use identifies the device again. */
  disconnect(): void {
    this.#found = undefined;
    this.forget();
  }

  /** A stage that was plugged in may only now tell what it is. One that had told before must still be the same. */
  activated(): void {
    if (!this.#facts) this.record = undefined;
    this.disconnect();
  }

  failed(error: unknown): void {
    const isNews =
      this.#error === undefined || (hasCode(error, 'wrong-device') && !hasCode(this.#error, 'wrong-device'));
    // The line reports its own gaps.
    if (isNews && !hasCode(error, 'line-closed'))
      this.#report(`"${this.name}" cannot be read. ${messageOf(error)}`);
    if (hasCode(error, 'wrong-device')) this.#found = undefined;
    this.#error = error;
    this.askedAtMs = this.context.clock.nowMs();
    this.forget();
    if (hasCode(error, 'reply-timeout')) this.host.noteSilence(isNews);
  }

  /** After a move that ended badly: the next one asks for the status first. */
  doubt(wasSilent = false): void {
    this.isInDoubt = true;
    if (wasSilent) this.host.noteSilence(true);
  }

  unwatchedMoveFailed(error: Error): void {
    this.doubt(hasCode(error, 'reply-timeout'));
    this.#report(`A move of "${this.name}" failed. ${error.message}`);
    this.moveFailed.emit(error);
  }

  async #find(options?: WaitOptions): Promise<{ device: MotionDevice; driver: MotionAxis }> {
    const { line, address, axis } = this.config;
    const device = await this.host.driver.device(address, options);
    // A stage can be swapped for another while the port stays open.
    if (this.record) await device.confirmIdentity(options);
    const driver = device.axis(axis);
    const { productId, model, firmware, serialNumber } = device.identity;
    const identity = JSON.stringify([productId, serialNumber, driver.productId]);
    if (this.record && identity !== this.#identity) {
      const was =
        this.record.model + (this.record.serialNumber ? ` (serial number ${this.record.serialNumber})` : '');
      throw new BenchlineError(
        'wrong-device',
        `"${this.name}" was ${was}, but another stage now answers as device ${address} on "${line}". ` +
          'Put the first one back, or open the bench again to accept the change.',
        { name: this.name },
      );
    }
    this.#identity = identity;
    this.#deviceProductId = productId;
    this.record = { line, address, model, firmware, serialNumber };
    this.#giveStepSize(driver);
    return (this.#found = { device, driver });
  }

  /** While the bench was closed, the stage may have been exchanged, or the chain numbered in another order. */
  #giveStepSize(driver: MotionAxis): void {
    const { stepSize, stepSizeFor = driver.productId } = this.config;
    const holds = stepSizeFor === driver.productId;
    driver.useStepSize(holds ? stepSize : undefined);
    if (holds || !stepSize) return;
    this.#report(
      `"${this.name}" is now another stage (${driver.model}), so the step size that was given for the old one is not used. Check its limits and positions.`,
    );
  }

  #noteStatus(status: AxisStatus): void {
    if (this.#status?.homed && !status.homed) {
      this.#factsAreCurrent = false;
      this.#report(`"${this.name}" has lost its reference, as after a power cut. Home it before using it.`);
    }
    this.#error = undefined;
    this.#status = status;
    this.isInDoubt = false;
    this.#notePosition(status);
  }

  #notePosition(change: Partial<AxisStatus>): void {
    if (this.#status) this.#status = { ...this.#status, ...change };
    this.askedAtMs = this.context.clock.nowMs();
  }

  #report(text: string): void {
    this.context.report('device', text, this.name);
  }

  #require<T>(value: T | undefined): T {
    if (value === undefined) throw this.#whyUnavailable();
    return value;
  }

  #whyUnavailable(): unknown {
    const message = `"${this.name}" has not answered yet. Wait for it to connect.`;
    return (
      this.host.downError ?? this.#error ?? new BenchlineError('line-closed', message, { name: this.name })
    );
  }
}
