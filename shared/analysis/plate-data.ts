import type { Labels } from '../scan/protocol';

/** One read of a well: the mean over its sites. */
export interface WellReading {
  cycle: number;
  /** When this well was read. A scan reads wells in turn, so no two share their times. */
  timeS: number;
  value: number | null;
  /** Why there is no value. */
  reason?: string;
}

/** One channel of a plate, from a run or from a file. */
export interface PlateData {
  unit: string;
  /** By well name, each in the order of time. */
  readings: ReadonlyMap<string, readonly WellReading[]>;
  labels: Labels;
  /** The scan's readings with the lamp off, by cycle. */
  dark?: ReadonlyMap<number, number | null>;
}

/** Gathers readings in the order that they were taken. */
export class ReadingsByWell {
  readonly readings = new Map<string, WellReading[]>();
  readonly #sites = new Map<string, number>();

  /** A further reading in the same cycle is another site. One that failed would bias the mean, so the well then has none. */
  add(well: string, reading: WellReading): void {
    const series = this.readings.get(well) ?? [];
    this.readings.set(well, series);
    const last = series.at(-1);
    if (last?.cycle !== reading.cycle) {
      series.push(reading);
      this.#sites.set(well, 1);
      return;
    }
    const sites = (this.#sites.get(well) ?? 1) + 1;
    this.#sites.set(well, sites);
    last.timeS += (reading.timeS - last.timeS) / sites;
    last.reason ??= reading.reason;
    last.value =
      last.value === null || reading.value === null
        ? null
        : last.value + (reading.value - last.value) / sites;
  }
}
