import { hasCode } from '../../../shared/errors';
import type { AxisStatus, MotionAxis } from '../../instruments/motion/axis';
import { AxisGroup } from '../../instruments/motion/group';
import type { TrackedAxis } from './tracked-axis';
import { assertReady, withinLimits } from './checks';
import { asOwner, type AxisUse } from './ownership';
import { lowerForHoming, travel, type Target } from './travel';

/** Between the moves of a scan nothing is asked: the drivers refuse a move once the reference is lost. */
function isTrusted(axis: TrackedAxis): boolean {
  const { quality, description } = axis.state();
  return quality === 'live' && !axis.isInDoubt && description?.homed === true && !description.parked;
}

function readStatus(axes: readonly TrackedAxis[], signal: AbortSignal): Promise<AxisStatus[]> {
  return Promise.all(axes.map((axis) => axis.status({ signal })));
}

/** Shows the axes as moving while `move` runs, and notes where they came to rest. */
export async function drive(
  axes: readonly TrackedAxis[],
  move: (group: AxisGroup<MotionAxis>) => Promise<number[]>,
): Promise<number[]> {
  const group = new AxisGroup(axes.map((axis) => axis.driver));
  for (const axis of axes) axis.isDriven = true;
  try {
    const positions = await move(group);
    for (const [index, position] of positions.entries()) axes[index]?.arrived(position);
    return positions;
  } catch (error) {
    for (const axis of axes) axis.doubt(hasCode(error, 'reply-timeout'));
    throw error;
  } finally {
    for (const axis of axes) axis.isDriven = false;
  }
}

async function driveTo(targets: readonly Target[], signal: AbortSignal): Promise<number[]> {
  const axes = targets.map(({ axis }) => axis);
  const positions = targets.map(({ position }) => position);
  const reached = await drive(axes, (group) => group.moveAbsolute(positions, { signal }));
  for (const [index, { axis, position }] of targets.entries()) axis.aimedAt(position, reached[index] ?? NaN);
  return reached;
}

/** The focus goes first, so that an objective is out of the way when the table travels. */
export function homeAxes(axes: readonly TrackedAxis[], use: AxisUse = {}): Promise<number[]> {
  return asOwner(axes, 'homing', use, async (signal) => {
    await Promise.all(axes.map((axis) => axis.describe({ signal })));
    await lowerForHoming(axes, { activity: use.activity, signal }, driveTo);
    for (const axis of axes) axis.forgetAim();
    for (const isFocus of [true, false]) {
      const together = axes.filter(({ config }) => (config.role === 'focus') === isFocus);
      await drive(together, (group) => group.home({ signal }));
    }
    return (await readStatus(axes, signal)).map(({ position }) => position);
  });
}

export function moveAxes(targets: readonly Target[], use: AxisUse = {}): Promise<number[]> {
  const axes = targets.map(({ axis }) => axis);
  return asOwner(axes, 'moving', use, async (signal) => {
    const trusted = use.activity ? axes.filter(isTrusted) : [];
    await readStatus(
      axes.filter((axis) => !trusted.includes(axis)),
      signal,
    );
    for (const { axis, position } of targets) {
      assertReady(axis);
      withinLimits(axis, position);
    }
    return travel(targets, { activity: use.activity, signal }, driveTo);
  });
}

/** Moves one axis to wherever `chooseTarget` says, given its status as of now. That must keep to the limits. */
export function moveAxis(
  axis: TrackedAxis,
  chooseTarget: (status: AxisStatus, signal: AbortSignal) => number | Promise<number>,
  use: AxisUse = {},
): Promise<number> {
  return asOwner([axis], 'moving', use, async (signal) => {
    const status = await axis.status({ signal });
    assertReady(axis);
    const target = await chooseTarget(status, signal);
    const targets = [{ axis, position: target }];
    const [reached = NaN] = await travel(targets, { activity: use.activity, signal }, driveTo);
    return reached;
  });
}
