import { throwIfAborted } from '../../shared/errors';
import type { BenchAxis } from '../bench/axes/bench-axis';
import type { MotionAxis, AxisStatus } from '../instruments/motion/axis';

export type StandStatus = Omit<AxisStatus, 'parked'>;

/** Empty when the axes have to be asked one by one, which also tells what is wrong with which. */
async function askTogether(
  axes: readonly BenchAxis[],
  signal: AbortSignal,
): Promise<Map<MotionAxis, number>> {
  const [device, other] = axes.map((axis) => (axis.isInDoubt ? undefined : axis.device));
  if (!device?.restingPositions || device !== other) return new Map();
  return device.restingPositions(signal);
}

/** The status of X, Y and any further axis. An XY stage with nothing to report takes one exchange for both. */
export async function readStage(
  axes: readonly BenchAxis[],
  signal: AbortSignal,
): Promise<[name: string, StandStatus][]> {
  const resting = await askTogether(axes, signal).catch(() => undefined);
  throwIfAborted(signal);
  return Promise.all(
    axes.map(async (axis): Promise<[string, StandStatus]> => {
      const [, position] = [...(resting ?? [])].find(([driver]) => axis.uses(driver)) ?? [];
      if (position === undefined) return [axis.name, await axis.status({ signal })];
      axis.arrived(position);
      return [axis.name, { position, moving: false, homed: true, warnings: [] }];
    }),
  );
}
