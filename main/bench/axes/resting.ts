import { formatPosition } from '../../../shared/bench/axis-state';
import { BenchlineError } from '../../../shared/errors';
import { assertHomed } from './checks';
import type { TrackedAxis } from './tracked-axis';

/**
 * Where the axes stand, for a position that is about to be kept. Refuses while one is moving or unhomed, or has
 * an owner: a scan that rests on a well is not where the user put the stage.
 */
export async function restingPositions(axes: readonly TrackedAxis[]): Promise<number[]> {
  const assertFree = (): void => {
    for (const { name, context } of axes) context.activities.assertMayUse('axes', name);
  };
  assertFree();
  const positions = await Promise.all(axes.map(restingPosition));
  assertFree();
  return positions;
}

/** For the axis's owner. */
export async function restingPosition(axis: TrackedAxis): Promise<number> {
  const { position, moving, homed } = await axis.status();
  assertHomed(axis.name, homed);
  if (!moving) return position;
  const message = `"${axis.name}" is moving past ${formatPosition(position, axis.description.unit)}. Wait until it stands still.`;
  throw new BenchlineError('in-use', message, { name: axis.name });
}
