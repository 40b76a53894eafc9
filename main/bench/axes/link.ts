import type { DeviceRecord } from '../../../shared/bench/state';
import { BenchlineError, hasCode, messageOf } from '../../../shared/errors';
import { LineQueue } from '../../transport/line-queue';
import type { Transport } from '../../transport/transport';
import type { MotionLine } from '../../instruments/motion/line';
import { openMotionLine } from '../../instruments/protocols';
import type { BenchContext, BenchLine, LineUser } from '../contracts';
import { BenchAxis } from './bench-axis';
import type { AxisHost } from './tracked-axis';

const ALL_SILENT = 'no stage answers';

/** One line of stages and its named axes, kept through every reconnection. */
export class MotionLink implements LineUser, AxisHost {
  readonly axes: BenchAxis[];
  /** Background reads take turns with work that needs a quiet line, such as a reset. */
  readonly turns = new LineQueue();
  #driver: MotionLine | undefined;
  #probing = false;
  #missedStop = false;

  constructor(
    readonly context: BenchContext,
    private readonly line: BenchLine,
    readonly focusAxis: () => BenchAxis | undefined,
  ) {
    this.axes = context.config.axes
      .filter((axis) => axis.line === this.name)
      .map((axis) => new BenchAxis(axis, this));
    line.use(this);
  }

  get #everAnswered(): boolean {
    return this.axes.some((axis) => axis.record);
  }

  get name(): string {
    return this.line.config.name;
  }

  /** A stop could not be sent, and goes out when the line comes back. */
  get missedStop(): boolean {
    return this.#missedStop;
  }

  get downError(): BenchlineError | undefined {
    return this.#driver ? undefined : this.#notOpen();
  }

  get driver(): MotionLine {
    if (this.#driver) return this.#driver;
    throw this.#notOpen();
  }

  async attach(transport: Transport): Promise<void> {
    const { clock, config } = this.context;
    this.#driver = openMotionLine(this.line.config.protocol, transport, {
      clock,
      log: this.line.log,
      replyTimeoutMs: this.line.config.replyTimeoutMs,
      products: config.products,
      onMoveFailed: (error, driver) =>
        this.axes.find((axis) => axis.uses(driver))?.unwatchedMoveFailed(error),
    });
    if (this.#missedStop) await this.stopAll();
    if (!(await this.#allSilent()) || !this.#everAnswered) return;
    const message = `On the line "${this.name}", ${ALL_SILENT}. Check the stages' power and cables.`;
    throw new BenchlineError('reply-timeout', message, { line: this.name });
  }

  detach(cause: BenchlineError): void {
    this.#driver = undefined;
    // The move that was running has lost its owner, and nobody can stop it now.
    if (cause.details.lost && this.axes.some((axis) => axis.isDriven)) this.#missedStop = true;
    for (const axis of this.axes) {
      axis.disconnect();
      axis.failed(cause);
    }
  }

  /** A pulled adapter may give no close event. It shows as every device falling silent at once. */
  noteSilence(isNews: boolean): void {
    if (!isNews && this.axes.some((axis) => axis.state().quality !== 'failed')) return;
    if (this.#probing || !this.#everAnswered || this.line.state.status !== 'open') return;
    const driver = this.#driver;
    this.#probing = true;
    void this.turns
      .run(() => this.#allSilent())
      .catch(() => false)
      .then((silent) => {
        this.#probing = false;
        if (silent && driver === this.#driver) this.line.reconnect(ALL_SILENT);
      });
  }

  /** Resolves with what could not be reached. A stop that is missed is sent when the line comes back. */
  async stopAll(): Promise<string[]> {
    try {
      await this.driver.stopAll();
      this.#missedStop = false;
      return [];
    } catch (error) {
      this.#missedStop = true;
      return [`The stages on "${this.name}" could not be stopped. ${messageOf(error)}`];
    }
  }

  devices(): DeviceRecord[] {
    const records = this.axes.flatMap(({ labelledRecord }) => labelledRecord ?? []);
    return [...new Map(records.map((record) => [record.address, record])).values()];
  }

  #notOpen(): BenchlineError {
    const why = this.line.state.problem ?? 'Wait for it to connect, or check it on the Devices screen.';
    return new BenchlineError('line-closed', `The line "${this.name}" is not open. ${why}`, {
      line: this.name,
    });
  }

  /** Reads every axis, and waits for a silent device only once. */
  async #allSilent(): Promise<boolean> {
    const timeouts = new Map<number, BenchlineError>();
    for (const axis of this.axes) {
      const { address } = axis.config;
      const timeout = timeouts.get(address);
      if (timeout) axis.failed(timeout);
      else
        await axis.status().catch((error) => hasCode(error, 'reply-timeout') && timeouts.set(address, error));
    }
    return timeouts.size > 0 && this.axes.every((axis) => timeouts.has(axis.config.address));
  }
}
