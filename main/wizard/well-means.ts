type Values = (number | null)[];

/** Each well's mean over its sites, for the latest read of the plate. */
export class WellMeans {
  cycle = 1;
  readonly #sums = new Map<string, { count: number; sums: Values }>();
  readonly #changed = new Set<string>();

  add(well: string, cycle: number, values: Values): void {
    if (cycle !== this.cycle) {
      this.cycle = cycle;
      this.#sums.clear();
      this.#changed.clear();
    }
    const { count, sums } = this.#sums.get(well) ?? { count: 0, sums: values.map(() => 0) };
    // A mean that quietly lacked a site would look like the others, so one failure marks the well.
    const added = values.map((value, index) => {
      const sum = sums[index] ?? null;
      return value === null || sum === null ? null : sum + value;
    });
    this.#sums.set(well, { count: count + 1, sums: added });
    this.#changed.add(well);
  }

  means(wells: Iterable<string> = this.#sums.keys()): Map<string, Values> {
    return new Map(
      [...wells].map((well) => {
        const { count = 1, sums = [] } = this.#sums.get(well) ?? {};
        return [well, sums.map((sum) => (sum === null ? null : sum / count))];
      }),
    );
  }

  /** The wells that were read since the last call. */
  takeChanged(): Map<string, Values> {
    const changed = this.means(this.#changed);
    this.#changed.clear();
    return changed;
  }
}
