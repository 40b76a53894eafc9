import type { InputConfig, OutputValue } from '../../../shared/bench/io-config';
import type {
  ChannelMask,
  InputInfo,
  ModuleStatus,
  OutputState,
  Reading,
} from '../../../shared/bench/io-state';
import { findNamed } from '../../../shared/bench/names';
import { roleOf } from '../../../shared/bench/protocols';
import type { DeviceRecord } from '../../../shared/bench/state';
import { BenchlineError, throwIfAborted } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { IoBus } from '../../instruments/io';
import type { Activity } from '../activities';
import type { BenchContext } from '../contracts';
import { IoLine } from './io-line';
import type { IoModule } from './io-module';
import { OutputWriter } from './output-writer';
import { Poller } from './poller';

export interface BenchReadOptions {
  /**
   * From a conversion that started after the call (`true`) or after this time on the bench's clock.
   * Fresh reads in a row are distinct conversions.
   */
  fresh?: boolean | number;
  signal?: AbortSignal;
}

export interface SetOutputOptions {
  /** The activity that owns the output, if any. */
  activity?: Activity;
  signal?: AbortSignal;
  /** For an alarm: goes ahead of everything, whoever owns the output. */
  urgent?: boolean;
}

/** The bench's inputs and outputs by name, on all of its lines. */
export class BenchIo {
  /** Fires when what `inputs`, `outputs` or `modules` give may have changed. */
  readonly changed = new Emitter();
  /** One batch for each poll of a module. */
  readonly readings = new Emitter<Reading[]>();
  readonly #lines: IoLine[];
  readonly #modules: IoModule[];
  readonly #latest = new Map<string, Reading>();
  readonly #poller: Poller;
  readonly #writer: OutputWriter;

  constructor(private readonly context: BenchContext) {
    const lines = context.lines.filter(({ config }) => roleOf(config.protocol) === 'io');
    this.#lines = lines.map((line) => new IoLine(context, line));
    this.#modules = this.#lines.flatMap(({ modules }) => modules);
    this.#writer = new OutputWriter(this.#modules);
    this.#poller = new Poller(context.clock, this.#modules, (readings) => {
      for (const reading of readings) this.#latest.set(reading.channel, reading);
      this.readings.emit(readings);
    });
    for (const { link } of this.#modules) link.changed.on(() => this.changed.emit());
    context.configChanged.on(() => {
      this.#poller.restart();
      this.changed.emit();
    });
  }

  inputs(): InputInfo[] {
    return this.context.config.inputs.map((input) => this.#moduleOf(input).inputs.info(input));
  }

  outputs(): OutputState[] {
    return this.context.config.outputs.map((output) => this.#moduleOf(output).outputs.state(output));
  }

  modules(): ModuleStatus[] {
    return this.#modules.map(({ link, watchdog }) => ({ ...link.status, watchdog: watchdog.state }));
  }

  devices(): DeviceRecord[] {
    return this.modules().flatMap(({ line, address, name, label = name, firmware }) =>
      label === undefined ? [] : { line, address, model: label, firmware },
    );
  }

  /** Polling goes on until every caller has stopped it. `fast` is as fast as the line allows. */
  startPolling({ fast = false } = {}): Cancel {
    return this.#poller.start(fast);
  }

  /** From polling. */
  latest(name: string): Reading | undefined {
    return this.#latest.get(name);
  }

  /** In the order of `names`. A reading that fails is given as missing, with the reason. */
  async read(names: readonly string[], { fresh, signal }: BenchReadOptions = {}): Promise<Reading[]> {
    throwIfAborted(signal);
    const options = { fresh: fresh === true ? this.context.clock.nowMs() : fresh, signal };
    const batches = [...this.#byModule(names)].map(([module, inputs]) => module.inputs.read(inputs, options));
    const byName = new Map((await Promise.all(batches)).flat().map((reading) => [reading.channel, reading]));
    return names.flatMap((name) => byName.get(name) ?? []);
  }

  /** How long `samples` fresh reads of these inputs take, all since the same moment. */
  freshReadMs(names: readonly string[], { samples = 1, unusedDisabled = false } = {}): number {
    const times = [...this.#byModule(names)].map(([module, inputs]) =>
      module.freshReadMs(inputs, samples, unusedDisabled),
    );
    return Math.max(0, ...times);
  }

  /** The user's own masks of these inputs' modules, for a run to keep in case it is cut short. */
  channelMasks(names: readonly string[]): ChannelMask[] {
    return [...this.#byModule(names).keys()].flatMap(({ link, unused }) =>
      unused.own ? { line: link.lineName, address: link.address, enabled: unused.own } : [],
    );
  }

  /**
   * Switches off the other channels of these inputs' modules. The function that it gives never throws, and restores
   * them as they were, or as in `restoreTo`.
   */
  async disableUnused(
    names: readonly string[],
    { signal, restoreTo = [] }: { signal?: AbortSignal; restoreTo?: readonly ChannelMask[] } = {},
  ): Promise<() => Promise<void>> {
    const held = [...this.#byModule(names)];
    for (const [{ link, unused }] of held) {
      for (const mask of restoreTo) if (link.holds(mask)) unused.adopt(mask.enabled);
    }
    const holds = await Promise.allSettled(
      held.map(([module, inputs]) => module.unused.hold(inputs, signal)),
    );
    const restore = async (): Promise<void> => {
      await Promise.all(held.splice(0).map(([module]) => module.unused.release()));
    };
    const failed = holds.find((hold) => hold.status === 'rejected');
    if (!failed) return restore;
    await restore();
    throw failed.reason;
  }

  /** Throws what `setOutput` would for a value of the wrong kind or beyond the range. */
  checkOutput(name: string, value: OutputValue): void {
    const output = findNamed(this.context.config.outputs, name, 'output');
    this.#moduleOf(output).outputs.check(output, value);
  }

  /** Asks the module now, and throws when it is silent. */
  async readOutput(name: string, { signal }: { signal?: AbortSignal } = {}): Promise<OutputValue> {
    const output = findNamed(this.context.config.outputs, name, 'output');
    return this.#moduleOf(output).outputs.read(output, { signal });
  }

  /** Resolves once the module has confirmed it. */
  async setOutput(
    name: string,
    value: OutputValue,
    { activity, signal, urgent }: SetOutputOptions = {},
  ): Promise<void> {
    const output = findNamed(this.context.config.outputs, name, 'output');
    if (!urgent) this.context.activities.assertMayUse('outputs', name, activity);
    await this.#writer.write(this.#moduleOf(output), output, value, urgent ? 'stop' : 'write', [
      signal,
      activity?.signal,
    ]);
  }

  /** Goes ahead of every queue and cancels the writes in it. Resolves with what could not be done. */
  applySafeStates(names?: readonly string[]): Promise<string[]> {
    return this.#writer.applySafeStates(names);
  }

  /** The outputs that missed their safe state, and get it when their module is back. */
  owedSafeStates(): string[] {
    return this.#writer.owed;
  }

  /** Throws while the line is down. */
  bus(lineName: string): IoBus {
    return findNamed(this.#lines, lineName, 'line with channels').bus;
  }

  /** Undefined for a module that the bench does not name. */
  moduleAt(line: string, address: number): IoModule | undefined {
    return this.#modules.find(({ link }) => link.holds({ line, address }));
  }

  /** For the terminal. Gives undefined when nothing answers. */
  async send(lineName: string, text: string): Promise<string | undefined> {
    return this.bus(lineName).send(text);
  }

  /** Leaves the outputs as they are. Call it before the lines close. */
  async close(): Promise<void> {
    this.#poller.stop();
    await Promise.all(this.#modules.map(({ unused }) => unused.restore()));
    await Promise.all(this.#modules.map(({ watchdog }) => watchdog.close()));
  }

  #moduleOf(place: { name: string; line: string; address: number }): IoModule {
    const module = this.moduleAt(place.line, place.address);
    if (module) return module;
    throw new BenchlineError(
      'invalid-file',
      `"${place.name}" is not on a line of the bench that has channels.`,
    );
  }

  #byModule(names: readonly string[]): Map<IoModule, InputConfig[]> {
    const groups = new Map<IoModule, InputConfig[]>();
    for (const name of new Set(names)) {
      const input = findNamed(this.context.config.inputs, name, 'input');
      const module = this.#moduleOf(input);
      groups.set(module, [...(groups.get(module) ?? []), input]);
    }
    return groups;
  }
}
