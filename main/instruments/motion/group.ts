import { BenchlineError } from '../../../shared/errors';
import { settingsOf, type Axis, type MotionAxis, type WaitOptions } from './axis';

/**
 * Axes that start together and are all awaited, on any devices and lines. When one fails, the others are stopped.
 * They do not keep to a straight line. Values and results are in the order of `axes`, each in its axis's unit.
 */
export class AxisGroup<Kind extends MotionAxis = Axis> {
  constructor(readonly axes: readonly Kind[]) {
    if (new Set(axes).size < axes.length) {
      throw new BenchlineError('invalid-input', 'An axis can be in a group only once.');
    }
  }

  positions(options?: WaitOptions): Promise<number[]> {
    return Promise.all(this.axes.map((axis) => axis.position(options)));
  }

  home({ signal }: WaitOptions = {}): Promise<number[]> {
    return this.#together(this.axes.map((axis) => [axis, axis.home({ signal })]));
  }

  moveAbsolute(positions: readonly number[], { signal }: WaitOptions = {}): Promise<number[]> {
    return this.#withValues(positions, (axis, position) => axis.moveAbsolute(position, { signal }));
  }

  moveRelative(distances: readonly number[], { signal }: WaitOptions = {}): Promise<number[]> {
    return this.#withValues(distances, (axis, distance) => axis.moveRelative(distance, { signal }));
  }

  moveToStored(slots: readonly number[], { signal }: WaitOptions = {}): Promise<number[]> {
    return this.#withValues(slots, (axis, slot) => settingsOf(axis).moveToStored(slot, { signal }));
  }

  /** Resolves once all have started. `waitUntilIdle` then stops the others if one fails. */
  async moveAtSpeed(speedsPerS: readonly number[], options?: WaitOptions): Promise<void> {
    await this.#withValues(speedsPerS, (axis, speed) => axis.moveAtSpeed(speed, options).then(() => speed));
  }

  /** Aborting the signal stops the axes. */
  waitUntilIdle(options?: WaitOptions): Promise<number[]> {
    return this.#together(this.axes.map((axis) => [axis, axis.waitUntilIdle(options)]));
  }

  /** One axis that cannot be reached does not keep the stop from the others. */
  async stop(): Promise<void> {
    for (const result of await Promise.allSettled(this.axes.map((axis) => axis.stop()))) {
      if (result.status === 'rejected') throw result.reason;
    }
  }

  async #withValues(
    values: readonly number[],
    start: (axis: Kind, value: number) => Promise<number | undefined>,
  ): Promise<number[]> {
    if (values.length !== this.axes.length || !values.every(Number.isFinite)) {
      const message = `This group needs ${this.axes.length} numbers, one for each axis, not [${values.join(', ')}].`;
      throw new BenchlineError('invalid-input', message);
    }
    return this.#together(this.axes.map((axis, index) => [axis, start(axis, values[index] ?? NaN)]));
  }

  async #together(moves: [Kind, Promise<number | undefined>][]): Promise<number[]> {
    try {
      return await Promise.all(moves.map(async ([axis, move]) => (await move) ?? axis.position()));
    } catch (error) {
      // The first failure is the cause, and says more than a stop that failed after it.
      await this.stop().catch(() => undefined);
      throw error;
    }
  }
}
