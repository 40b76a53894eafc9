import { allowedEnd, endsAtSoftLimit } from '../../../shared/bench/axis-state';
import { BenchlineError, throwIfAborted } from '../../../shared/errors';
import { formatNumber } from '../../../shared/numbers';
import type { PropertyName, PropertyValue } from '../../../shared/motion/properties';
import type { Recovery } from '../../../shared/motion/remedy';
import { unitLabel } from '../../../shared/motion/units';
import { settingsOf, type MotionAxis } from '../../instruments/motion/axis';
import type { BenchAxis } from './bench-axis';
import { assertHasRoom, assertReady, withinLimits } from './checks';
import { drive, moveAxis } from './moves';
import { asOwner } from './ownership';
import { restingPosition } from './resting';

/** A relative move that resolves with how far the device says that it went. */
export async function moveAndMeasure(axis: BenchAxis, distance: number): Promise<number> {
  let from = NaN;
  const reached = await moveAxis(axis, ({ position }) =>
    withinLimits(axis, axis.countFrom((from = position)) + distance),
  );
  return reached - from;
}

/** Runs to the limit, unless stopped first. */
export function moveAtSpeed(axis: BenchAxis, signedSpeedPerS: number): Promise<unknown> {
  return asOwner([axis], 'moving', {}, async (signal) => {
    await axis.describe({ signal });
    const { position } = await axis.status({ signal });
    const description = assertReady(axis);
    const { name, unit, topSpeedPerS } = description;
    const direction = signedSpeedPerS > 0 ? 1 : -1;
    const speedPerS = Math.abs(signedSpeedPerS);
    if (!(speedPerS > 0 && speedPerS <= topSpeedPerS)) {
      const top = `${formatNumber(topSpeedPerS, 3)} ${unitLabel(unit, 'speed')}`;
      throw new BenchlineError(
        'out-of-range',
        `The speed of "${name}" must be above 0 and at most its speed setting, ${top}.`,
        {
          name,
        },
      );
    }
    assertHasRoom(axis, position, direction);
    const { driver } = axis;
    const end = allowedEnd(description, direction);
    return drive([axis], async (group) => {
      if (driver.takesSpeedPerMove) return [(await driver.moveAbsolute(end, { speedPerS, signal })) ?? end];
      if (!endsAtSoftLimit(description, direction)) {
        await driver.moveAtSpeed(signedSpeedPerS, { signal });
        return group.waitUntilIdle({ signal });
      }
      // Only a move to a position ends at a soft limit whatever the PC does, and that runs at the speed setting.
      try {
        await settingsOf(driver).set('speed', speedPerS, { signal });
        return await group.moveAbsolute([end], { signal });
      } finally {
        await settingsOf(driver).set('speed', description.speedPerS);
      }
    });
  });
}

/** The slot is read first, since the device knows nothing of soft limits. */
export function moveToStored(axis: BenchAxis, slot: number): Promise<number> {
  return moveAxis(axis, async (_, signal) =>
    withinLimits(axis, await settingsOf(axis.driver).storedPosition(slot, { signal })),
  );
}

export function storePosition(axis: BenchAxis, slot: number): Promise<number> {
  return change(axis, async (driver, signal) => {
    await restingPosition(axis);
    return settingsOf(driver).storePosition(slot, { signal });
  });
}

/** Where a device parks only as a whole, its other axes on the bench must be free too. */
export async function setParked(axis: BenchAxis, parked: boolean): Promise<void> {
  const others = axis.driver.parksWholeDevice ? axis.siblings : [];
  await asOwner(others, 'setting up', {}, async () => {
    await change(axis, (driver, signal) => driver.setParked(parked, { signal }));
    await Promise.all(others.map((other) => other.describe()));
  });
}

/** Works on an axis that cannot be read, as one that awaits activation may be. */
export function recover(axis: BenchAxis, remedy: Recovery): Promise<void> {
  const affected = remedy === 'activate' ? [axis, ...axis.siblings] : [axis];
  return asOwner(affected, 'setting up', {}, async (signal) => {
    await axis.driver.recover?.(remedy, { signal });
    if (remedy === 'activate') for (const each of affected) each.activated();
    await axis.describe({ signal });
  });
}

export function setProperty(
  axis: BenchAxis,
  name: PropertyName,
  value: PropertyValue,
): Promise<PropertyValue> {
  return change(axis, (driver, signal) => settingsOf(driver).set(name, value, { signal }));
}

function change<T>(
  axis: BenchAxis,
  write: (driver: MotionAxis, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return asOwner([axis], 'setting up', {}, async (signal) => {
    await axis.status({ signal });
    throwIfAborted(signal);
    const result = await write(axis.driver, signal).finally(() => axis.forget());
    await axis.describe();
    return result;
  });
}
