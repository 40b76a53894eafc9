import type { RangeSpec } from '../../../shared/dcon/ranges';
import type { Station } from './line';

/** No module starts up faster, so one that is asked more often cannot restart unseen. */
const SHORTEST_RESTART_MS = 150;
/** Of the range: a fall to zero from less than this is ordinary noise. */
const LARGE_SHARE = 0.01;

/** A module that has restarted holds zeros until it has converted each channel, and those look like readings. */
export class RestartGuard {
  readonly #wasLarge: boolean[] = [];
  #answeredAtMs = -Infinity;

  constructor(private readonly station: Station) {}

  /** Takes a reply's values. If they include a zero, gives the last moment at which the module may have started. */
  check(
    values: { channel: number; value: number | null; range: RangeSpec | undefined }[],
    askedMs: number,
    answeredMs: number,
  ): number | undefined {
    const couldHaveRestarted = askedMs - this.#answeredAtMs > SHORTEST_RESTART_MS;
    this.#answeredAtMs = answeredMs;
    for (const { channel, value, range } of values) {
      if (value === 0 && couldHaveRestarted && this.#wasLarge[channel]) this.station.backAtMs = answeredMs;
      this.#wasLarge[channel] =
        range !== undefined && Math.abs(value ?? 0) > (LARGE_SHARE * (range.high - range.low)) / 2;
    }
    return values.some(({ value }) => value === 0) ? this.station.backAtMs : undefined;
  }
}
