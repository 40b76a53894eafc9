import type { AxisRole } from '../../shared/bench/axis-state';
import { BenchlineError } from '../../shared/errors';
import type { Place } from '../../shared/ipc/scan';
import { tidyMm } from '../../shared/plate/xy';
import type { BenchAxis } from '../bench/axes/bench-axis';
import { restingPosition } from '../bench/axes/commands';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';

/** A hand that lets go of the stick and presses Record is quicker than the stage's braking. */
const REST_WITHIN_MS = 1000;
const ASK_EVERY_MS = 50;

function requireAxis(bench: Bench, role: AxisRole): BenchAxis {
  const axis = bench.axes.byRole(role);
  if (axis) return axis;
  throw new BenchlineError(
    'unknown-name',
    `The bench has no axis with the role "${role}". Give an axis that role under Devices.`,
  );
}

async function restingMm({ clock }: Bench, axis: BenchAxis): Promise<number> {
  const { name, unit } = await axis.describe();
  if (unit !== 'mm')
    throw new BenchlineError(
      'unsupported',
      `A scan works in mm, and the axis "${name}" does not. Set it up on the Motion screen.`,
    );
  const giveUpMs = clock.nowMs() + REST_WITHIN_MS;
  while (clock.nowMs() < giveUpMs && (await axis.status()).moving) await sleep(clock, ASK_EVERY_MS);
  return tidyMm(await restingPosition(axis));
}

/** Where the stage stands, asked of it now. The focus is asked only when wanted: it may be unhomed and unused. */
export async function readPlace(bench: Bench, withFocus: boolean): Promise<Place> {
  const restingAt = async (role: AxisRole): Promise<number> => restingMm(bench, requireAxis(bench, role));
  const [xMm, yMm, focusMm] = await Promise.all([
    restingAt('x'),
    restingAt('y'),
    withFocus ? restingAt('focus') : undefined,
  ]);
  return { stageMm: [xMm, yMm], focusMm };
}

export async function goToPlace(bench: Bench, { stageMm, focusMm }: Place, home: boolean): Promise<void> {
  const target = (role: AxisRole, position: number): { axis: string; position: number } => ({
    axis: requireAxis(bench, role).name,
    position,
  });
  const focus = focusMm === undefined ? [] : [target('focus', focusMm)];
  const targets = [target('x', stageMm[0]), target('y', stageMm[1]), ...focus];
  const names = targets.map(({ axis }) => axis);
  // One activity for all of it, or a Stop all that fell between two parts would not keep the next from starting.
  const activity = bench.activities.begin({
    kind: 'manual',
    label: `moving ${names.join(', ')}`,
    axes: names,
  });
  try {
    const { signal } = activity;
    const axes = home
      ? await Promise.all(names.map((name) => bench.axes.get(name).describe({ signal })))
      : [];
    const unhomed = axes.filter(({ homed }) => !homed).map(({ name }) => name);
    await bench.axes.home(unhomed, { activity });
    // Within an activity a move trusts the last status, which here may be old.
    for (const name of names) bench.axes.get(name).doubt();
    await bench.axes.move(targets, { activity });
  } finally {
    activity.end();
  }
}
