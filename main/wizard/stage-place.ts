import { limitProblem, type AxisRole } from '../../shared/bench/axis-state';
import { BenchlineError } from '../../shared/errors';
import type { Place } from '../../shared/ipc/scan-stage';
import { tidyMm } from '../../shared/plate/xy';
import { LOAD_POSITION, travelSettingsOf, type TravelSettings } from '../../shared/wizard/travel-settings';
import type { BenchAxis } from '../bench/axes/bench-axis';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';

/** A hand that lets go of the stick and presses Record is quicker than the stage's braking. */
const REST_WITHIN_MS = 1000;
const ASK_EVERY_MS = 50;

export function requireAxis(bench: Bench, role: AxisRole): BenchAxis {
  const axis = bench.axes.byRole(role);
  if (axis) return axis;
  throw new BenchlineError(
    'unknown-name',
    `The bench has no axis with the role "${role}". Give an axis that role under Devices.`,
  );
}

/** Goes by what the device last reported. */
export function assertInMm({ name, description }: BenchAxis): void {
  if (description.unit === 'mm') return;
  throw new BenchlineError(
    'unsupported',
    `A scan works in mm, and the axis "${name}" does not. Set it up on the Motion screen.`,
  );
}

async function waitForRest({ clock, activities }: Bench, axis: BenchAxis): Promise<void> {
  const giveUpMs = clock.nowMs() + REST_WITHIN_MS;
  while (clock.nowMs() < giveUpMs) {
    const owner = activities.list().find(({ axes }) => axes.includes(axis.name));
    if (owner ? owner.kind !== 'manual' : !(await axis.status()).moving) return;
    await sleep(clock, ASK_EVERY_MS);
  }
}

/** Where the stage stands, asked of it now. The focus is asked only when wanted: it may be unhomed and unused. */
export async function readPlace(bench: Bench, withFocus: boolean): Promise<Place> {
  const roles: AxisRole[] = withFocus ? ['x', 'y', 'focus'] : ['x', 'y'];
  const axes = roles.map((role) => requireAxis(bench, role));
  await Promise.all(axes.map((axis) => waitForRest(bench, axis)));
  const positions = await bench.axes.restingPositions(axes.map(({ name }) => name));
  axes.forEach(assertInMm);
  const [xMm = NaN, yMm = NaN, focusMm] = positions.map(tidyMm);
  return { stageMm: [xMm, yMm], focusMm };
}

export async function goToPlace(bench: Bench, { stageMm, focusMm }: Place, home: boolean): Promise<void> {
  const target = (role: AxisRole, position: number): { axis: string; position: number } => ({
    axis: requireAxis(bench, role).name,
    position,
  });
  const focus = focusMm === undefined ? [] : [target('focus', focusMm)];
  const targets = [target('x', stageMm[0]), target('y', stageMm[1]), ...focus];
  const lowered = bench.config.axes.filter(({ role, travelHeight }) => role === 'focus' && travelHeight);
  const names = [...new Set([...targets.map(({ axis }) => axis), ...lowered.map(({ name }) => name)])];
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

/** Leaves the focus down. Resolves with where that was, if it has been lowered. */
export async function goToLoad(bench: Bench, home: boolean): Promise<number | undefined> {
  const { loadMm, travelHeight } = travelSettingsOf(bench.config);
  if (!loadMm)
    throw new BenchlineError(
      'unknown-name',
      `The bench has no position "${LOAD_POSITION}". Set it under Travel.`,
    );
  const status = travelHeight && (await requireAxis(bench, 'focus').status());
  const isUp = status?.homed && travelHeight && status.position > travelHeight.positionMm + 0.001;
  await goToPlace(bench, { stageMm: loadMm, focusMm: isUp ? travelHeight.positionMm : undefined }, home);
  return isUp ? tidyMm(status.position) : undefined;
}

/** A run has planned its path with the present settings, so they do not change under it. */
export function checkTravelSettings(bench: Bench, { travelHeight, loadMm }: TravelSettings): void {
  const places = [
    ['x', loadMm?.[0]],
    ['y', loadMm?.[1]],
    ['focus', travelHeight?.positionMm],
  ] as const;
  for (const [role, positionMm] of places) {
    const axis = bench.axes.byRole(role);
    if (axis) bench.activities.assertMayUse('axes', axis.name);
    if (!axis || positionMm === undefined) continue;
    assertInMm(axis);
    const problem = limitProblem(axis.description, positionMm);
    if (problem) throw new BenchlineError('out-of-range', problem, { name: axis.name });
  }
}
