import type { SimulatedAsciiAxis } from './axis';
import type { SimulatedIo } from './io';
import type { Timeline } from './timeline';
import { comparison, decimal, numbered, refuse, whole } from './words';

/** Made afresh each time its trigger is enabled. */
export interface Watch {
  /** Whether to fire now. Asking uses the event up. */
  fires(): boolean;
  /** When to ask again, if no input, output or path changes before. */
  nextMs(): number;
}

export type Condition = () => Watch;

export interface ConditionContext {
  axes: readonly SimulatedAsciiAxis[];
  io: SimulatedIo;
  time: Timeline;
}

/** Fires on going from false to true, and at once if it is true to begin with. */
function onceTrue(holds: () => boolean, nextMs: () => number): Watch {
  let held = false;
  return {
    nextMs,
    fires() {
      const before = held;
      held = holds();
      return held && !before;
    },
  };
}

function firstReached(axis: SimulatedAsciiAxis, natives: number[], time: Timeline): number {
  return Math.min(...natives.map((at) => axis.carriage.reaches(axis.toPhysical(at), time.nowMs) ?? Infinity));
}

/** Counts from where the axis is when enabled. Marks passed between two checks give a single firing. */
export function everyDistance(axis: SimulatedAsciiAxis, distance: number, time: Timeline): Condition {
  return () => {
    let mark = axis.position;
    return {
      nextMs: () => firstReached(axis, [mark - distance + 0.25, mark + distance - 0.25], time),
      fires() {
        const passed = Math.trunc((axis.position - mark) / distance);
        mark += passed * distance;
        return passed !== 0;
      },
    };
  };
}

export function everyInterval(intervalMs: number, time: Timeline): Condition {
  return () => {
    let dueMs = time.nowMs + intervalMs;
    return {
      nextMs: () => dueMs,
      fires() {
        if (time.nowMs < dueMs) return false;
        dueMs += intervalMs;
        return true;
      },
    };
  };
}

export function readCondition(
  [subject, ...words]: string[],
  firmware: number,
  { axes, io, time }: ConditionContext,
): Condition {
  if (subject === 'io') {
    const holds = io.acceptCondition(words);
    return () => onceTrue(holds, () => Infinity);
  }
  if (subject === 'time' && firmware >= 700) return everyInterval(decimal(words[0], 0.1), time);
  const axis = numbered(axes, subject);
  const [name, operator, value] = words[0] === 'encoder' ? words.slice(1) : words;
  if (name === 'dist' && firmware >= 700) return everyDistance(axis, whole(operator, 1), time);
  if (name !== 'pos' && name !== 'encoder.pos') refuse('BADCOMMAND');
  const limit = whole(value);
  const holds = comparison(operator, limit);
  return () =>
    onceTrue(
      () => holds(axis.position),
      () => firstReached(axis, [limit - 0.75, limit, limit + 0.75], time),
    );
}
