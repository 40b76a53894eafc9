import { isSwitch } from '../../../shared/arguments';
import { channelsOf } from '../../../shared/bench/channels';
import type { OutputConfig, OutputValue } from '../../../shared/bench/io-config';
import type { OutputState } from '../../../shared/bench/io-state';
import { outputWords } from '../../../shared/bench/output-words';
import { BenchlineError, hasCode, messageOf } from '../../../shared/errors';
import { Emitter } from '../../emitter';
import type { CallOptions, IoDevice } from '../../instruments/io';
import type { ModuleLink } from './module-link';

interface Reported {
  value?: OutputValue;
  /** Why the last write failed. */
  problem?: string;
  writing: number;
  /** The number of the module's write that ended last on this output. */
  lastWrite: number;
  /** When the module last reported it, unless it has been written since. */
  seenAtMs?: number;
}

/** The named outputs of one module, as the module last reported them. */
export class ModuleOutputs {
  /** Runs before each write. */
  beforeWrite: (output: OutputConfig, value: OutputValue, options: CallOptions) => Promise<void> =
    async () => {};
  /** The module's watchdog has tripped. */
  readonly writeIgnored = new Emitter();
  readonly #reported = new Map<number, Reported>();
  #writesEnded = 0;

  constructor(private readonly module: ModuleLink) {
    module.onConnect.push((driver) => this.#readAll(driver, {}));
  }

  get configs(): OutputConfig[] {
    return this.module.context.config.outputs.filter((output) => this.module.holds(output));
  }

  state(output: OutputConfig): OutputState {
    const { name, channel, safe } = output;
    const { driver, problem: offline } = this.module;
    const { value = null, problem } = this.#reportedAt(channel);
    const spec = driver?.outputs[channel];
    const absent = driver && !spec ? this.#absent(name, channel, driver).message : undefined;
    const isAnalog = spec ? spec.kind === 'analog-output' : typeof safe === 'number';
    return {
      name,
      kind: isAnalog ? 'analog' : 'relay',
      unit: spec?.unit,
      range: spec?.range,
      value: offline ? null : value,
      problem: offline?.message ?? absent ?? problem ?? this.#unusableValue(output),
    };
  }

  /** Throws if the module, as far as it is known, cannot take the value. */
  check({ name, channel }: OutputConfig, value: OutputValue): void {
    const { driver } = this.module;
    if (!driver) return;
    const spec = driver.outputs[channel];
    if (!spec) throw this.#absent(name, channel, driver);
    if (spec.kind === 'analog-output') {
      if (typeof value === 'number') return driver.checkOutput(channel, value);
      throw new BenchlineError('invalid-input', `"${name}" is an analog output: give it a number.`, { name });
    }
    if (!isSwitch(value)) {
      throw new BenchlineError(
        'invalid-input',
        `"${name}" can only be on or off (true or false), not ${JSON.stringify(value)}.`,
        { name },
      );
    }
  }

  async write(output: OutputConfig, value: OutputValue, options: CallOptions): Promise<OutputValue> {
    const { channel } = output;
    const reported = this.#reportedAt(channel);
    reported.writing++;
    try {
      const write = async (driver: IoDevice): Promise<OutputValue> => {
        this.check(output, value);
        await this.beforeWrite(output, value, options);
        const isRelay = driver.outputs[channel]?.kind === 'relay';
        return driver.setOutput(channel, isRelay ? Boolean(value) : value, options);
      };
      const confirmed = await this.module.use(write, { insist: true, priority: options.priority });
      const seenAtMs = this.module.context.clock.nowMs();
      // An analog output confirms what it was told, and may take a while to get there.
      const isThere = typeof confirmed === 'boolean' || options.priority === 'stop';
      Object.assign(reported, {
        value: confirmed,
        problem: undefined,
        seenAtMs: isThere ? seenAtMs : undefined,
      });
      this.#report(output, confirmed);
      return confirmed;
    } catch (error) {
      if (!hasCode(error, 'aborted', 'invalid-input', 'out-of-range')) reported.problem = messageOf(error);
      if (hasCode(error, 'write-ignored')) this.writeIgnored.emit();
      // A write that was cut short may still have landed.
      queueMicrotask(() => void this.refresh({}));
      throw error;
    } finally {
      reported.writing--;
      reported.lastWrite = ++this.#writesEnded;
      this.module.changed.emit();
    }
  }

  /** Asks the module now. */
  read(output: OutputConfig, options: CallOptions): Promise<OutputValue> {
    const { name, channel } = output;
    const read = async (driver: IoDevice): Promise<OutputValue> => {
      if (!driver.outputs[channel]) throw this.#absent(name, channel, driver);
      const writesBefore = this.#writesEnded;
      const [value] = await driver.readOutputs([channel], options);
      if (value === undefined) {
        const device = this.module.label;
        throw new BenchlineError(
          'unsupported',
          `The ${device} cannot report "${name}". Check its settings.`,
          { name, device },
        );
      }
      this.#saw(output, value, writesBefore);
      return value;
    };
    return this.module.use(read, { insist: true });
  }

  /** A failure shows in the module's status. */
  async refresh(options: CallOptions): Promise<void> {
    await this.module.use((driver) => this.#readAll(driver, options)).catch(() => undefined);
  }

  forgetProblems(): void {
    for (const reported of this.#reported.values()) reported.problem = undefined;
    this.module.changed.emit();
  }

  /** What the module last reported. Null while it is offline or cannot say, and undefined until it has reported since a write. */
  seen({ channel }: OutputConfig): { value: OutputValue; atMs: number } | null | undefined {
    const { value, seenAtMs: atMs } = this.#reportedAt(channel);
    if (this.module.problem || value === undefined) return null;
    return atMs === undefined ? undefined : { value, atMs };
  }

  /** Call it before a read, and what it returns with the outputs that the reply told. */
  expectReport(): (outputs: readonly OutputValue[]) => void {
    const writesBefore = this.#writesEnded;
    return (outputs) => {
      for (const output of this.configs) this.#saw(output, outputs[output.channel], writesBefore);
    };
  }

  /** An output that has lost its name is no longer read, so what is known of it would grow old. */
  configure(): void {
    const named = new Set(this.configs.map(({ channel }) => channel));
    for (const channel of this.#reported.keys()) if (!named.has(channel)) this.#reported.delete(channel);
    if ([...named].some((channel) => this.#reportedAt(channel).value === undefined)) void this.refresh({});
  }

  async #readAll(driver: IoDevice, options: CallOptions): Promise<void> {
    const configs = this.configs.filter(({ channel }) => driver.outputs[channel]);
    if (configs.length === 0) return;
    const writesBefore = this.#writesEnded;
    const values = await driver.readOutputs(
      configs.map(({ channel }) => channel),
      options,
    );
    configs.forEach((output, index) => this.#saw(output, values[index], writesBefore));
  }

  /** A report that was asked for before a write ended may be from before that write. */
  #saw(output: OutputConfig, value: OutputValue | undefined, writesBefore: number): void {
    const reported = this.#reportedAt(output.channel);
    if (reported.writing > 0 || reported.lastWrite > writesBefore) return;
    reported.seenAtMs = this.module.context.clock.nowMs();
    if (reported.value === value) return;
    // An analog output that slews changes at every look, which is no news.
    if (typeof reported.value === 'boolean' && value !== undefined)
      this.#report(output, value, ', as read from the module');
    reported.value = value;
    this.module.changed.emit();
  }

  #report(output: OutputConfig, value: OutputValue, how = ''): void {
    const shown = outputWords(value, this.state(output).unit);
    this.module.context.report('output', `${output.name} ${shown}${how}`, output.name);
  }

  /** A safe state or an alarm's value that the output cannot take would otherwise show only when it is needed. */
  #unusableValue(output: OutputConfig): string | undefined {
    const alarms = channelsOf(this.module.context.config).flatMap(({ name, alarm }) =>
      alarm?.set?.output === output.name
        ? { what: `The value that the alarm on "${name}" sets`, value: alarm.set.value }
        : [],
    );
    for (const { what, value } of [{ what: 'Its safe state', value: output.safe }, ...alarms]) {
      try {
        if (value !== undefined) this.check(output, value);
      } catch (error) {
        return `${what} cannot be used. ${messageOf(error)}`;
      }
    }
    return undefined;
  }

  #reportedAt(channel: number): Reported {
    const reported = this.#reported.get(channel) ?? { writing: 0, lastWrite: 0 };
    this.#reported.set(channel, reported);
    return reported;
  }

  #absent(name: string, channel: number, { description }: IoDevice): BenchlineError {
    const message = `"${name}" is output ${channel} of the ${this.module.label}, which has ${description}, counted from 0. Correct its address or channel in the bench.`;
    return new BenchlineError('wrong-device', message, { name, device: this.module.label });
  }
}
