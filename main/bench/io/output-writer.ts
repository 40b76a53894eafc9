import type { OutputConfig, OutputValue } from '../../../shared/bench/io-config';
import { BenchlineError, messageOf, throwIfAborted } from '../../../shared/errors';
import { onAbort } from '../../clock';
import type { Priority } from '../../transport/line-queue';
import type { IoModule } from './io-module';

/** Keeps track of the writes that are on their way, so that none can land after a safe state. */
export class OutputWriter {
  readonly #pending = new Set<{ name: string; controller: AbortController }>();

  constructor(private readonly modules: readonly IoModule[]) {}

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
    } finally {
      this.#pending.delete(write);
      for (const stopListening of listeners) stopListening();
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
        problems.push(...(await Promise.all(modules.map((module) => makeSafe(module, names)))));
      return problems.flat();
    });
    return (await Promise.all(lines)).flat();
  }

  #cancel(names: readonly string[] | undefined, why: string): void {
    for (const { name, controller } of this.#pending) {
      if (names?.includes(name) ?? true) controller.abort(new BenchlineError('aborted', why));
    }
  }
}

async function makeSafe(
  { link, outputs }: IoModule,
  names: readonly string[] | undefined,
): Promise<string[]> {
  const problems: string[] = [];
  let away: BenchlineError | undefined;
  for (const output of outputs.configs) {
    if (output.safe === undefined || names?.includes(output.name) === false) continue;
    try {
      if (away) throw away;
      await outputs.write(output, output.safe, { priority: 'stop' });
    } catch (error) {
      away = link.problem;
      problems.push(`"${output.name}" could not be set to its safe state. ${messageOf(error)}`);
    }
  }
  return problems;
}
