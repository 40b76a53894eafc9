import type { Ramp } from '../motion/trapezoid';
import type { SimulatedAsciiAxis } from './axis';
import { ACCELERATION_FACTOR, SPEED_FACTOR } from './axis-settings';
import type { PathSettings, StreamAction } from './stream-actions';

/** A straight piece of a stream's path, in microsteps. */
export interface Segment {
  kind: 'segment';
  end: number[];
  length: number;
  /** A unit vector. */
  heading: number[];
  ramp: Ramp;
}

/** What a live stream has queued: its actions with all positions and speeds worked out. */
export type Step =
  Segment | Extract<StreamAction, { kind: 'wait' | 'wait-io' | 'output' }> | { kind: 'fail'; cause: string };

/** The stream's limits apply along the path, and each axis's own on top of them. */
export function segmentBetween(
  start: number[],
  end: number[],
  axes: readonly SimulatedAsciiAxis[],
  path: PathSettings,
): Segment {
  const deltas = end.map((value, index) => value - (start[index] ?? 0));
  const length = Math.hypot(...deltas);
  const heading = deltas.map((delta) => delta / length);
  const limit = (own: number, name: string): number =>
    Math.min(
      own,
      ...axes.map((axis, index) => (axis.setting(name) || Infinity) / Math.abs(heading[index] ?? 0)),
    );
  const ramp = {
    speedPerS: limit(path.maxspeed, 'maxspeed') / SPEED_FACTOR,
    accelerationPerS2: limit(path.tanaccel, 'motion.accelonly') / ACCELERATION_FACTOR,
  };
  return { kind: 'segment', end, length, heading, ramp };
}

export function inLine(a: Segment, b: Segment): boolean {
  return a.heading.every((value, index) => Math.abs(value - (b.heading[index] ?? 0)) < 1e-9);
}

/** The fastest that `segment` may end. It stops fully at a corner, at a wait, and where the queue runs out. */
export function exitSpeed(segment: Segment, ahead: readonly Step[]): number {
  const run: Segment[] = [];
  for (const step of ahead) {
    if (step.kind === 'output') continue;
    if (step.kind !== 'segment' || !inLine(segment, step)) break;
    run.push(step);
  }
  const allowed = run.reduceRight(
    (speed, { ramp, length }) =>
      Math.min(ramp.speedPerS, Math.sqrt(speed ** 2 + 2 * ramp.accelerationPerS2 * length)),
    0,
  );
  return Math.min(allowed, segment.ramp.speedPerS);
}
