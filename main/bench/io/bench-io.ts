import { channelEdit, runReading, type ChannelEdit } from '../../../shared/bench/channel-edit';
import type { OutputValue } from '../../../shared/bench/io-config';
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
import { BenchlineError } from '../../../shared/errors';
import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { IoBus } from '../../instruments/io';
import type { Activity } from '../activities';
import type { BenchContext } from '../contracts';
import { ChannelReader, type BenchReadOptions } from './channel-reader';
import { inputsInUse } from './channels-in-use';
import type { Interlock } from './interlock';
import { IoLine } from './io-line';
import type { IoModule } from './io-module';
import type { ModuleOutputs } from './module-outputs';
import { OutputWriter } from './output-writer';

export interface SetOutputOptions {
  /** The activity that owns the output, if any. */
  activity?: Activity;
  signal?: AbortSignal;
  /** For switching off: goes ahead of everything, whoever owns the output, and also after the activity's end. */
  urgent?: boolean;
}

/** Follows the writes of one activity. */
export interface WriteWitness {
  activity: Activity;
  /** May refuse the write by rejecting. An urgent write does not wait for it. */
  before(name: string): Promise<void>;
  writing(name: string): void;
  written(name: string, confirmed: OutputValue): void;
}

/**
 * The bench's inputs, computed channels and outputs by name, on all of its lines. It owns the modules, and is the one
 * way to them for the engines, the alarms and the screens.
 */
export class BenchIo {
  /** Fires when what `inputs`, `outputs` or `modules` give may have changed. */
  readonly changed = new Emitter();
  /** One batch for each poll of a module, with the computed channels that follow from it. */
  readonly readings: Emitter<Reading[]>;
  /** A restart or a watchdog has taken these outputs over, if only for a moment. `what` starts a sentence. */
  readonly outputsReset = new Emitter<{ what: string; outputs: string[] }>();
  /** With the name of a counter that has gone back to 0. */
  readonly countStartedOver = new Emitter<string>();
  readonly #lines: IoLine[];
  readonly #modules: IoModule[];
  readonly #reader: ChannelReader;
  readonly #writer: OutputWriter;
  readonly #witnesses = new Set<WriteWitness>();

  constructor(
    private readonly context: BenchContext,
    private readonly interlock: () => Interlock,
  ) {
    const lines = context.lines.filter(({ config }) => roleOf(config.protocol) === 'io');
    this.#lines = lines.map((line) => new IoLine(context, line));
    this.#modules = this.#lines.flatMap(({ modules }) => modules);
    this.#writer = new OutputWriter(this.#modules, interlock);
    this.#reader = new ChannelReader(context, this.#modules, (input) => this.#moduleOf(input));
    this.readings = this.#reader.readings;
    for (const { link, inputs, outputs, watchdog } of this.#modules) {
      link.changed.on(() => this.changed.emit());
      const reset = (what: string): void =>
        this.outputsReset.emit({ what, outputs: outputs.configs.map(({ name }) => name) });
      link.restarted.on(() => reset(`The ${link.label} restarted`));
      watchdog.tripped.on(() => reset(`The watchdog of the ${link.label} tripped`));
      inputs.counters.startedOver.on((name) => {
        this.#reader.computed.startedOver(name);
        this.countStartedOver.emit(name);
      });
    }
    context.activities.changed.on(() => this.#switchOnWhatIsUsed());
    context.configChanged.on(() => {
      this.#switchOnWhatIsUsed();
      this.changed.emit();
    });
  }

  /** Takes the channels and outputs that the bench has now. */
  follow(edit: ChannelEdit): void {
    this.#writer.follow(edit);
    for (const { inputs, outputs } of this.#modules) {
      inputs.configure();
      outputs.configure();
    }
    this.#reader.follow(edit);
  }

  /** Goes on with the totals and counts of a bench that an edit has just closed. Call it before the first reading. */
  continueFrom(previous: BenchIo): void {
    const before = previous.context.config;
    const edit = channelEdit(before, this.context.config);
    this.#reader.computed.configure(edit, previous.#reader.computed);
    for (const input of before.inputs) {
      if (input.kind !== 'counter' || edit.changed.has(input.name)) continue;
      this.#moduleOf(input).inputs.counters.continueFrom(
        previous.#moduleOf(input).inputs.counters,
        input.channel,
      );
    }
  }

  /** The inputs, and then the computed channels. */
  inputs(): InputInfo[] {
    const inputs = this.context.config.inputs.map((input) => this.#moduleOf(input).inputs.info(input));
    return [...inputs, ...this.#reader.computed.infos()];
  }

  outputs(): OutputState[] {
    return this.context.config.outputs.map((output) => ({
      ...this.#moduleOf(output).outputs.state(output),
      heldBy: this.interlock().heldBy(output.name),
    }));
  }

  modules(): ModuleStatus[] {
    return this.#modules.map(({ link, unused, watchdog }) => ({
      ...link.status,
      enabled: unused.own,
      watchdog: watchdog.state,
    }));
  }

  devices(): DeviceRecord[] {
    return this.modules().flatMap(({ line, address, name, label = name, firmware }) =>
      label === undefined ? [] : { line, address, model: label, firmware },
    );
  }

  /** Polling goes on until every caller has stopped it. `fast` is as fast as the line allows. */
  startPolling({ fast = false } = {}): Cancel {
    return this.#reader.startPolling(fast);
  }

  /** From polling. */
  latest(name: string): Reading | undefined {
    return this.#reader.latest(name);
  }

  /** In the order of `names`. A reading that fails is given as missing, with the reason. */
  read(names: readonly string[], options: BenchReadOptions = {}): Promise<Reading[]> {
    return this.#reader.read(names, options);
  }

  /** Forgets the past of a computed channel, so that its total starts from 0. */
  resetComputed(name: string): void {
    const { config, activities } = this.context;
    findNamed(config.computed ?? [], name, 'computed channel');
    const run = runReading(
      config,
      activities.list().filter(({ kind }) => kind !== 'recording'),
      name,
    );
    if (run) throw new BenchlineError('in-use', `"${name}" is in use by ${run.label}. Stop that first.`);
    this.#reader.computed.reset(name);
    this.context.report('note', `"${name}" was reset.`, name);
  }

  /**
   * How long `samples` fresh reads of these channels take, all since the same moment. With `unusedDisabled`, as after
   * `disableUnused`; with `keptOff` too, as if that could also switch off what `keptOn` gives.
   */
  freshReadMs(
    names: readonly string[],
    { samples = 1, unusedDisabled = false, keptOff = false } = {},
  ): number {
    const inUse = unusedDisabled && !keptOff ? [...inputsInUse(this.context).keys()] : [];
    const times = [...this.#reader.byModule(names)].map(([module, inputs]) => {
      const on = new Set([...inputs, ...inUse.filter((input) => module.link.holds(input))]);
      return module.freshReadMs(inputs, samples, unusedDisabled ? [...on] : undefined);
    });
    const { computed } = this.#reader;
    const windows = names.map((name) => computed.windowMs(name, computed.conversionMs(name)));
    return Math.max(0, ...times) + Math.max(0, ...windows);
  }

  /** The other inputs of these channels' modules that `disableUnused` leaves on, and for whom. */
  keptOn(names: readonly string[]): { channel: string; why: string }[] {
    const modules = this.#reader.byModule(names);
    return [...inputsInUse(this.context)].flatMap(([input, why]) => {
      const module = this.#moduleOf(input);
      const isOther = modules.get(module)?.every(({ channel }) => channel !== input.channel);
      return isOther && module.unused.own?.[input.channel] ? { channel: input.name, why } : [];
    });
  }

  /** The user's own masks of these inputs' modules, for a run to keep in case it is cut short. */
  channelMasks(names: readonly string[]): ChannelMask[] {
    return [...this.#reader.byModule(names).keys()].flatMap(({ link, unused }) =>
      unused.own ? { line: link.lineName, address: link.address, enabled: unused.own } : [],
    );
  }

  /**
   * Switches off what nothing uses on these channels' modules. The function that it gives never throws, and restores
   * them as they were, or as in `restoreTo`.
   */
  async disableUnused(
    names: readonly string[],
    { signal, restoreTo = [] }: { signal?: AbortSignal; restoreTo?: readonly ChannelMask[] } = {},
  ): Promise<() => Promise<void>> {
    const held = [...this.#reader.byModule(names)];
    for (const [{ link, unused }] of held) {
      for (const mask of restoreTo) if (link.holds(mask)) unused.adopt(mask.enabled);
    }
    const holds = await Promise.allSettled(
      held.map(([module, inputs]) =>
        module.unused.hold([...inputs, ...inputsInUse(this.context).keys()], signal),
      ),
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

  /** See `ModuleOutputs.seen`. */
  seenOutput(name: string): ReturnType<ModuleOutputs['seen']> {
    const output = findNamed(this.context.config.outputs, name, 'output');
    return this.#moduleOf(output).outputs.seen(output);
  }

  /** Polls these outputs, for when nothing else does. */
  lookAtOutputs(names: readonly string[]): void {
    for (const module of this.#modulesOf(names)) void module.lookAtOutputs({ priority: 'poll' });
  }

  /** After a command that may have set any output on this line. */
  refreshOutputs(lineName: string): void {
    for (const { link, outputs } of this.#modules) if (link.lineName === lineName) void outputs.refresh({});
  }

  /** Asks these outputs' modules now. An answer comes through `outputsReset`. */
  async askAboutResets(names: readonly string[]): Promise<void> {
    const asked = this.#modulesOf(names).map(async ({ link, watchdog }) => {
      await link.askAboutRestart({}, { insist: true });
      if (watchdog.state === 'armed') await watchdog.check();
    });
    await Promise.all(asked);
  }

  witness(witness: WriteWitness): Cancel {
    this.#witnesses.add(witness);
    return () => void this.#witnesses.delete(witness);
  }

  /** Resolves once the module has confirmed it. Rejects with `in-use` while an alarm holds the output otherwise. */
  async setOutput(
    name: string,
    value: OutputValue,
    { activity, signal, urgent }: SetOutputOptions = {},
  ): Promise<void> {
    const output = findNamed(this.context.config.outputs, name, 'output');
    if (!urgent) this.context.activities.assertMayUse('outputs', name, activity);
    const witnesses = [...this.#witnesses].filter((witness) => witness.activity.id === activity?.id);
    const prepare = async (): Promise<void> => {
      for (const witness of witnesses) await witness.before(name);
    };
    const confirmed = await this.#writer.write(this.#moduleOf(output), output, value, {
      urgent,
      signals: [signal, urgent ? undefined : activity?.signal],
      prepare: urgent || witnesses.length === 0 ? undefined : prepare,
      onStart: () => witnesses.forEach((witness) => witness.writing(name)),
    });
    for (const witness of witnesses) witness.written(name, confirmed);
  }

  /** For the alarm that holds the output. Resolves with the value as the module confirmed it. */
  async forceOutput(name: string, value: OutputValue): Promise<OutputValue> {
    const output = findNamed(this.context.config.outputs, name, 'output');
    return this.#writer.write(this.#moduleOf(output), output, value, { urgent: true, forced: true });
  }

  /** Goes ahead of every queue and cancels the writes in it. Leaves alone what an alarm holds. Resolves with what could not be done. */
  applySafeStates(names?: readonly string[]): Promise<string[]> {
    return this.#writer.applySafeStates(names);
  }

  /** The outputs that missed their safe state, and get it when their module is back. */
  missedSafeStates(): string[] {
    return this.#writer.missed;
  }

  /** Throws while the line is down. */
  bus(lineName: string): IoBus {
    return findNamed(this.#lines, lineName, 'line with channels').bus;
  }

  /** Undefined for a module that the bench does not name. */
  moduleAt(line: string, address: number): IoModule | undefined {
    return this.#modules.find(({ link }) => link.holds({ line, address }));
  }

  /** Passes no owner and no interlock, unlike `sendTyped`. Gives undefined when nothing answers. */
  async send(lineName: string, text: string): Promise<string | undefined> {
    return this.bus(lineName).send(text);
  }

  /** Leaves the outputs as they are. Call it before the lines close. */
  async close(): Promise<void> {
    this.#reader.close();
    await Promise.all(this.#modules.map(({ unused }) => unused.restore()));
    await Promise.all(this.#modules.map(({ watchdog }) => watchdog.close()));
    await Promise.all(this.#lines.map((line) => line.close()));
  }

  #moduleOf(place: { name: string; line: string; address: number }): IoModule {
    const module = this.moduleAt(place.line, place.address);
    if (module) return module;
    throw new BenchlineError(
      'invalid-file',
      `"${place.name}" is not on a line of the bench that has channels.`,
    );
  }

  #modulesOf(outputs: readonly string[]): IoModule[] {
    return this.#modules.filter((module) =>
      module.outputs.configs.some(({ name }) => outputs.includes(name)),
    );
  }

  #switchOnWhatIsUsed(): void {
    const narrowed = this.#modules.filter(({ unused }) => unused.isNarrowed);
    for (const { unused } of narrowed) void unused.widen([...inputsInUse(this.context).keys()]);
  }
}
