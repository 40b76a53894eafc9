import type { OutputConfig } from '../../shared/bench/io-config';
import type { OutputStates, RunChannel, RunRow } from '../../shared/runs/records';
import type { Bench } from '../bench/bench';

/** Enough for any reading that is still on its way to the store. A run that takes no rows must not gather more. */
const MOST_CHANGES_KEPT = 1000;

const placeOf = ({ line, address, channel }: OutputConfig): string =>
  JSON.stringify([line, address, channel]);

/** Follows what a bench's outputs report, so that each row can be given their states at the time of its reading. */
export class OutputLog {
  /** By place, since an output may be renamed while a recording goes on. */
  readonly #places: (string | undefined)[];
  readonly #changes: { atMs: number; states: OutputStates }[] = [];
  #seen = '';

  constructor(
    private readonly bench: Bench,
    outputs: readonly RunChannel[],
  ) {
    this.#places = outputs.map(({ name }) => {
      const config = bench.config.outputs.find((output) => output.name === name);
      return config && placeOf(config);
    });
    this.look(-Infinity);
  }

  look(atMs = this.bench.clock.nowMs()): void {
    const names = new Map(this.bench.config.outputs.map((output) => [placeOf(output), output.name]));
    const values = new Map(this.bench.io.outputs().map(({ name, value }) => [name, value]));
    const states = this.#places.map((place) => {
      const value = values.get(names.get(place ?? '') ?? '') ?? null;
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
