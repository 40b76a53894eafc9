import type { OutputConfig, OutputValue } from '../../../shared/bench/io-config';
import { isAtSafeState } from '../../../shared/bench/io-state';
import { BenchlineError, hasCode, messageOf, throwIfAborted } from '../../../shared/errors';
import { onAbort } from '../../clock';
import type { Priority } from '../../transport/line-queue';
import type { IoModule } from './io-module';

/** Keeps track of the writes that are on their way, so that none can land after a safe state. */
export class OutputWriter {
  readonly #pending = new Set<{ name: string; controller: AbortController }>();
  /** Outputs whose safe state could not be set, and is set when their module is back. */
  readonly #owed = new Set<string>();

  constructor(private readonly modules: readonly IoModule[]) {
    for (const module of modules) module.link.changed.on(() => this.#payOwed(module));
  }

  get owed(): string[] {
    return [...this.#owed];
  }

  async write(
    module: IoModule,
    output: OutputConfig,
    value: OutputValue,
    priority: Priority,
    signals: (AbortSignal | undefined)[],
  ): Promise<void> {
    signals.forEach(throwIfAborted);
    if (priority === 'stop') this.#cancel([output.name], `An alarm set "${output.name}" first.`);
    const write = { name: output.name, controller: new AbortController() };
    const listeners = signals.map((signal) => onAbort(signal, (error) => write.controller.abort(error)));
    this.#pending.add(write);
    try {
      await module.outputs.write(output, value, { priority, signal: write.controller.signal });
      if (!write.controller.signal.aborted) this.#owed.delete(output.name);
    } finally {
      this.#pending.delete(write);
      for (const stopListening of listeners) stopListening();
      this.#payOwed(module);
    }
  }

  /** Resolves with what could not be done. */
  async applySafeStates(names?: readonly string[]): Promise<string[]> {
    this.#cancel(names, 'The outputs were set to their safe states first.');
    const lineNames = new Set(this.modules.map(({ link }) => link.lineName));
    const lines = [...lineNames].map(async (lineName) => {
      const onLine = this.modules.filter(({ link }) => link.lineName === lineName);
      // Modules that are known to be away are tried last, since each try holds the line.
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
    let away: BenchlineError | undefined;
    const wanted = outputs.configs.filter(({ name }) => names?.includes(name) ?? true);
    for (const { name } of wanted) this.#owed.delete(name);
    for (const output of wanted) {
      if (output.safe === undefined) continue;
      try {
        if (away) throw away;
        await outputs.write(output, output.safe, { priority: 'stop' });
      } catch (error) {
        if (hasCode(error, 'write-ignored') && (await holds(module, output))) continue;
        away = link.problem;
        if (away) this.#owed.add(output.name);
        problems.push(`"${output.name}" could not be set to its safe state. ${messageOf(error)}`);
      }
    }
    return problems;
  }

  /** A write that was asked for since then goes first, and settles the debt if it lands. */
  #payOwed(module: IoModule): void {
    const { link, outputs } = module;
    if (this.#owed.size === 0 || link.problem) return;
    const writing = new Set([...this.#pending].map(({ name }) => name));
    const due = outputs.configs
      .map(({ name }) => name)
      .filter((name) => this.#owed.has(name) && !writing.has(name));
    void this.#makeSafe(module, due).then((problems) => {
      for (const problem of problems) link.context.report('device', problem);
    });
  }

  #cancel(names: readonly string[] | undefined, why: string): void {
    for (const { name, controller } of this.#pending) {
      if (names?.includes(name) ?? true) controller.abort(new BenchlineError('aborted', why));
    }
  }
}

/** A module whose watchdog has tripped ignores every write, but as a rule holds the safe state already. */
async function holds({ outputs }: IoModule, output: OutputConfig): Promise<boolean> {
  const value = await outputs.read(output, { priority: 'stop' }).catch(() => null);
  return isAtSafeState(value, output.safe);
}
