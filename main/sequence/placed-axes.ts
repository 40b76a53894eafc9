import { formatPosition } from '../../shared/bench/axis-state';
import { messageOf, throwIfAborted } from '../../shared/errors';
import type { Bench } from '../bench/bench';

/** In mm or degrees: well above the jitter of an encoder at rest. */
const STILL_WITHIN = 0.01;

/** Where a sequence's moves have left its axes, so that a check can tell whether they still stand there. */
export class PlacedAxes {
  readonly #places = new Map<string, number | undefined>();

  constructor(private readonly bench: Bench) {}

  note(name: string, position: number): void {
    this.#places.set(name, position);
  }

  /** For when they may rightly have moved: in a scan, or by an operator who was asked to do something. Their reference still counts. */
  forget(): void {
    for (const name of this.#places.keys()) this.#places.set(name, undefined);
  }

  /** Asks the stages, and gives a sentence for each that is not where it was left. */
  async strays(signal: AbortSignal): Promise<string[]> {
    const ask = async ([name, leftAt]: [string, number | undefined]): Promise<string[]> => {
      try {
        const axis = this.bench.axes.get(name);
        const { position, homed } = await axis.status({ signal });
        if (!homed) return [`"${name}" lost its reference, as after a power cut.`];
        const { unit, microstep } = axis.description;
        if (leftAt === undefined || Math.abs(position - leftAt) <= Math.max(STILL_WITHIN, 2 * microstep))
          return [];
        const [from, to] = [leftAt, position].map((place) => formatPosition(place, unit));
        return [`"${name}" went from ${from} to ${to}, and no step moved it.`];
      } catch (error) {
        throwIfAborted(signal);
        return [`"${name}" could not be asked where it stands. ${messageOf(error)}`];
      }
    };
    return (await Promise.all([...this.#places].map(ask))).flat();
  }
}
