import type { ChannelEdit } from '../../../shared/bench/channel-edit';
import type { OutputConfig, OutputValue } from '../../../shared/bench/io-config';
import { isAtSafeState } from '../../../shared/bench/io-state';
import { BenchlineError, hasCode, messageOf, throwIfAborted } from '../../../shared/errors';
import { onAbort } from '../../clock';
import type { Interlock } from './interlock';
import type { IoModule } from './io-module';

export interface WriteOptions {
  /** Goes ahead of everything, and cancels the writes to this output that are waiting. */
  urgent?: boolean;
  /** The alarm's own write, which no interlock stops. */
  forced?: boolean;
  signals?: (AbortSignal | undefined)[];
  /** The last things before the write is queued, with the interlock passed before and after them. */
  prepare?: () => Promise<void>;
  onStart?: () => void;
}

/**
 * The one place where outputs are written. Refuses what an alarm forbids, and keeps track of the writes that are on
 * their way, so that none can land after a safe state or an alarm's own write.
 */
export class OutputWriter {
  readonly #pending = new Set<{ output: OutputConfig; forced?: boolean; controller: AbortController }>();
  /** Outputs whose safe state could not be set, and is set when their module is back. */
  #missed = new Set<string>();

  constructor(
    private readonly modules: readonly IoModule[],
    private readonly interlock: () => Interlock,
  ) {
    for (const module of modules) module.link.changed.on(() => this.#retrySafeStates(module));
  }

  get missed(): string[] {
    return [...this.#missed];
  }

  /** A write that is on its way was checked under its old name, so it is cancelled. */
  follow({ renames, lostOutputs }: ChannelEdit): void {
    this.#cancel([...renames.outputs.keys(), ...lostOutputs], 'The output was changed first.');
    const kept = this.missed.filter((name) => !lostOutputs.has(name));
    this.#missed = new Set(kept.map((name) => renames.outputs.get(name) ?? name));
  }

  /** Resolves with the value as the module confirmed it. */
  async write(
    module: IoModule,
    output: OutputConfig,
    value: OutputValue,
    { urgent, forced, signals = [], prepare, onStart }: WriteOptions,
  ): Promise<OutputValue> {
    const { name } = output;
    signals.forEach(throwIfAborted);
    module.outputs.check(output, value);
    if (!forced) this.#assertAllowed(name, value);
    if (urgent) this.#cancel([name], `"${name}" was set by something more urgent.`);
    const write = { output, forced, controller: new AbortController() };
    const { signal } = write.controller;
    const listeners = signals.map((cause) => onAbort(cause, (error) => write.controller.abort(error)));
    this.#pending.add(write);
    try {
      const waiting = forced ? undefined : this.interlock().untilValid(name, value, signal);
      if (waiting) await waiting;
      if (prepare) await prepare();
      throwIfAborted(signal);
      if (!forced) this.#assertAllowed(name, value);
      onStart?.();
      const confirmed = await module.outputs.write(output, value, {
        priority: urgent ? 'stop' : 'write',
        signal,
      });
      if (!signal.aborted) this.#missed.delete(name);
      return confirmed;
    } catch (error) {
      // An alarm that tripped meanwhile has cancelled it, and the caller should hear which.
      const wasOvertaken = hasCode(error, 'aborted') && !signals.some((cause) => cause?.aborted);
      if (wasOvertaken && !forced) this.#assertAllowed(name, value);
      throw error;
    } finally {
      this.#pending.delete(write);
      for (const stopListening of listeners) stopListening();
      this.#retrySafeStates(module);
    }
  }

  /** Resolves with what could not be done. */
  async applySafeStates(names?: readonly string[]): Promise<string[]> {
    for (const { output, forced, controller } of this.#pending) {
      const isChosen = names?.includes(output.name) ?? true;
      const isAlarmsToKeep = forced && !this.#mayGoSafe(output);
      if (!isChosen || isAlarmsToKeep) continue;
      controller.abort(new BenchlineError('aborted', 'The outputs were set to their safe states first.'));
    }
    const lineNames = new Set(this.modules.map(({ link }) => link.lineName));
    const lines = [...lineNames].map(async (lineName) => {
      const onLine = this.modules.filter(({ link }) => link.lineName === lineName);
      // Modules that are known to be offline are tried last, since each try holds the line.
      const turns = [onLine.filter(({ link }) => !link.problem), onLine.filter(({ link }) => link.problem)];
      const problems: string[][] = [];
      for (const modules of turns)
        problems.push(...(await Promise.all(modules.map((module) => this.#makeSafe(module, names)))));
      return problems.flat();
    });
    return (await Promise.all(lines)).flat();
  }

  async #makeSafe(module: IoModule, names: readonly string[] | undefined): Promise<string[]> {
    const { link, outputs } = module;
    const problems: string[] = [];
    let offline: BenchlineError | undefined;
    const wanted = outputs.configs.filter(({ name }) => names?.includes(name) ?? true);
    for (const { name } of wanted) this.#missed.delete(name);
    for (const output of wanted) {
      if (output.safe === undefined || !this.#mayGoSafe(output)) continue;
      try {
        if (offline) throw offline;
        await outputs.write(output, output.safe, { priority: 'stop' });
      } catch (error) {
        if (hasCode(error, 'write-ignored') && (await readsAsSafe(module, output))) continue;
        offline = link.problem;
        if (offline) this.#missed.add(output.name);
        problems.push(`"${output.name}" could not be set to its safe state. ${messageOf(error)}`);
      }
    }
    return problems;
  }

  /** A write that was asked for since then goes first, and takes the safe state's place if it lands. */
  #retrySafeStates(module: IoModule): void {
    const { link, outputs } = module;
    if (this.#missed.size === 0 || link.problem) return;
    const writing = new Set([...this.#pending].map(({ output }) => output.name));
    const due = outputs.configs
      .map(({ name }) => name)
      .filter((name) => this.#missed.has(name) && !writing.has(name));
    void this.#makeSafe(module, due).then((problems) => {
      for (const problem of problems) link.context.report('device', problem);
    });
  }

  #assertAllowed(name: string, value: OutputValue): void {
    const interlock = this.interlock();
    if (interlock.allows(name, value)) return;
    const message = `${interlock.heldBy(name)} It cannot be set until that clears.`;
    throw new BenchlineError('in-use', message, { name });
  }

  #mayGoSafe({ name, safe }: OutputConfig): boolean {
    return safe !== undefined && this.interlock().allows(name, safe);
  }

  #cancel(names: readonly string[], why: string): void {
    for (const { output, controller } of this.#pending) {
      if (names.includes(output.name)) controller.abort(new BenchlineError('aborted', why));
    }
  }
}

/** A module whose watchdog has tripped ignores every write, but as a rule holds the safe state already. */
async function readsAsSafe({ outputs }: IoModule, output: OutputConfig): Promise<boolean> {
  const value = await outputs.read(output, { priority: 'stop' }).catch(() => null);
  return isAtSafeState(value, output.safe);
}
