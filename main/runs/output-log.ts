import type { OutputStates, RunChannel, RunRow } from '../../shared/runs/records';
import type { Bench } from '../bench/bench';

/** Enough for any reading that is still on its way to the store. A run that takes no rows must not gather more. */
const MOST_CHANGES_KEPT = 1000;

/** Follows what a bench's outputs report, so that each row can be given their states at the time of its reading. */
export class OutputLog {
  readonly #changes: { atMs: number; states: OutputStates }[] = [];
  #seen = '';

  constructor(
    private readonly bench: Bench,
    private readonly outputs: readonly RunChannel[],
  ) {
    this.look(-Infinity);
  }

  look(atMs = this.bench.clock.nowMs()): void {
    const values = new Map(this.bench.io.outputs().map(({ name, value }) => [name, value]));
    const states = this.outputs.map(({ name }) => {
      const value = values.get(name) ?? null;
      return value === null ? null : Number(value);
    });
    const seen = JSON.stringify(states);
    if (seen === this.#seen) return;
    this.#seen = seen;
    if (this.#changes.push({ atMs, states }) > MOST_CHANGES_KEPT) this.#changes.shift();
  }

  /** The states at that time, or undefined when they are those that the last call gave. */
  changedBy(atMs: number): OutputStates | undefined {
    const later = this.#changes.findIndex((change) => change.atMs > atMs);
    return this.#changes.splice(0, later < 0 ? Infinity : later).at(-1)?.states;
  }
}

/** Gives every row the states that were stored with the last change. The pages must begin at the run's first row. */
export async function* withOutputs(pages: AsyncIterable<RunRow[]>): AsyncGenerator<RunRow[]> {
  let outputs: OutputStates | undefined;
  for await (const page of pages)
    yield page.map((row) => ({ ...row, outputs: (outputs = row.outputs ?? outputs) }));
}
