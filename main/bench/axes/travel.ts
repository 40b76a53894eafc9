import { allowedEnd, limitProblem } from '../../../shared/bench/axis-state';
import { BenchlineError } from '../../../shared/errors';
import { isLongMove, legsOf, type AxisMove, type TravelHeight } from '../../../shared/motion/legs';
import type { Activity } from '../activities';
import type { TrackedAxis } from './tracked-axis';
import { assertReady } from './checks';
import { asOwner } from './ownership';

export interface Target {
  axis: TrackedAxis;
  position: number;
}

interface Use {
  activity: Activity | undefined;
  signal: AbortSignal;
}

/** Starts these axes together, and resolves with where they came to rest. */
type DriveLeg = (targets: readonly Target[], signal: AbortSignal) => Promise<number[]>;

/** Where an activity's one-way moves ended. Outside one, a jog may have come back to the same place from above. */
const approached = new WeakMap<Activity, Map<TrackedAxis, number>>();

const isTable = ({ config: { role } }: TrackedAxis): boolean => role === 'x' || role === 'y';

function moveOf(axis: TrackedAxis, toMm: number | undefined, { activity }: Use): AxisMove {
  const { name, config, description } = axis;
  const fromMm = axis.state().position ?? NaN;
  const lastMm = activity && approached.get(activity)?.get(axis);
  return {
    name,
    role: config.role,
    fromMm,
    toMm,
    microstepMm: description.microstep,
    lowestMm: allowedEnd(description, -1),
    approachMm: description.unit === 'mm' ? config.approachMm : undefined,
    travelHeight: config.travelHeight,
    isEngaged: lastMm !== undefined && Math.abs(lastMm - fromMm) <= 2 * description.microstep,
  };
}

/** Goes by what the focus last reported. */
function assertCanLower(focus: TrackedAxis, { positionMm }: TravelHeight): void {
  const { name, description } = focus;
  if (!description.homed) {
    const message = `"${name}" is not homed, so it cannot be lowered to its travel height before X and Y move. Home it first.`;
    throw new BenchlineError('not-homed', message, { name });
  }
  assertReady(focus);
  const problem =
    description.unit === 'mm' ? limitProblem(description, positionMm) : 'It does not work in mm.';
  if (!problem) return;
  const message = `"${name}" cannot be lowered to its travel height. ${problem} Or change the travel height.`;
  throw new BenchlineError('out-of-range', message, { name });
}

async function driveLegs(
  targets: readonly { axis: TrackedAxis; position?: number }[],
  use: Use,
  driveLeg: DriveLeg,
): Promise<Map<TrackedAxis, number>> {
  const reached = new Map<TrackedAxis, number>();
  const legs = legsOf(targets.map(({ axis, position }) => moveOf(axis, position, use)));
  // A move that is cut short may end going either way.
  const before = use.activity && approached.get(use.activity);
  if (use.activity) approached.delete(use.activity);
  for (const leg of legs) {
    const legTargets = leg.flatMap(({ name, toMm }) =>
      targets.filter(({ axis }) => axis.name === name).map(({ axis }) => ({ axis, position: toMm })),
    );
    const positions = await driveLeg(legTargets, use.signal);
    legTargets.forEach(({ axis }, index) => reached.set(axis, positions[index] ?? NaN));
  }
  if (use.activity) approached.set(use.activity, new Map([...(before ?? []), ...reached]));
  return reached;
}

/** Makes a checked move of owned axes, by way of the travel height and from one side where the bench asks for that. */
export async function travel(targets: readonly Target[], use: Use, driveLeg: DriveLeg): Promise<number[]> {
  const focus = targets.find(({ axis }) => isTable(axis))?.axis.focusAxis;
  const height = focus?.config.travelHeight;
  if (!height && targets.every(({ axis }) => axis.config.approachMm === undefined))
    return driveLeg(targets, use.signal);

  const moves = targets.map(({ axis, position }) => moveOf(axis, position, use));
  const lowers = focus && height && isLongMove(moves, height);
  let reached: Map<TrackedAxis, number>;
  if (lowers && !targets.some(({ axis }) => axis === focus)) {
    reached = await asOwner([focus], 'lowering', use, async (signal) => {
      await focus.status({ signal });
      assertCanLower(focus, height);
      return driveLegs([...targets, { axis: focus }], { ...use, signal }, driveLeg);
    });
  } else {
    if (lowers) assertCanLower(focus, height);
    reached = await driveLegs(targets, use, driveLeg);
  }
  return targets.map(({ axis }) => reached.get(axis) ?? NaN);
}

/** Before these axes are homed. The focus stays down afterwards: at home, the holder may be over the objective. */
export async function lowerForHoming(
  axes: readonly TrackedAxis[],
  use: Use,
  driveLeg: DriveLeg,
): Promise<void> {
  if (use.activity) approached.delete(use.activity);
  const focus = axes.find(isTable)?.focusAxis;
  const height = focus?.config.travelHeight;
  // A focus that is homed with them goes first, and all the way down.
  if (!focus || !height || axes.includes(focus)) return;
  await asOwner([focus], 'lowering', use, async (signal) => {
    const { position } = await focus.status({ signal });
    assertCanLower(focus, height);
    if (position > height.positionMm) await driveLeg([{ axis: focus, position: height.positionMm }], signal);
  });
}
