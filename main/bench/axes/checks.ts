import { asNumber } from '../../../shared/arguments';
import {
  endProblem,
  isAtEnd,
  limitProblem,
  type AxisDescription,
  type Direction,
} from '../../../shared/bench/axis-state';
import { BenchlineError } from '../../../shared/errors';
import type { TrackedAxis } from './tracked-axis';

export function assertHomed(name: string, homed: boolean): void {
  if (homed) return;
  const message = `"${name}" is not homed, so its position is unknown. Home it first.`;
  throw new BenchlineError('not-homed', message, { name });
}

/** Goes by what the device last reported. */
export function assertReady(axis: TrackedAxis): AxisDescription {
  const { name, config, description } = axis;
  assertHomed(name, description.homed);
  if (description.parked) {
    throw new BenchlineError('command-rejected', `"${name}" is parked. Unpark it on the Motion screen.`, {
      name,
    });
  }
  if (!description.softLimits && (config.limitsMm ?? config.limitsDeg)) {
    const message = `The soft limits of "${name}" are in ${config.limitsMm ? 'mm' : 'degrees'}, which is not the stage's unit. Correct or remove them.`;
    throw new BenchlineError('invalid-input', message, { name });
  }
  return description;
}

/** Gives `position` back, or throws. */
export function withinLimits({ name, description }: TrackedAxis, position: number): number {
  const problem = limitProblem(description, asNumber(position, `The position of "${name}"`, { name }));
  if (problem) throw new BenchlineError('out-of-range', problem, { name, position });
  return position;
}

export function assertHasRoom(
  { name, description }: TrackedAxis,
  position: number,
  direction: Direction,
): void {
  if (!isAtEnd(description, position, direction)) return;
  throw new BenchlineError('out-of-range', endProblem(description, direction), { name });
}
