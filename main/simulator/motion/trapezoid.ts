/** In any one unit of length or angle. An acceleration of Infinity means no ramp. */
export interface Ramp {
  speedPerS: number;
  accelerationPerS2: number;
  /** The same as the acceleration unless given. */
  decelerationPerS2?: number;
}

/** A stretch of constant acceleration. Signed. */
export interface Phase {
  durationS: number;
  velocityPerS: number;
  accelerationPerS2: number;
}

export function distanceAfter({ velocityPerS, accelerationPerS2 }: Phase, elapsedS: number): number {
  return elapsedS * (velocityPerS + (accelerationPerS2 * elapsedS) / 2);
}

export function scalePhases(phases: readonly Phase[], factor: number): Phase[] {
  return phases.map(({ durationS, velocityPerS, accelerationPerS2 }) => ({
    durationS,
    velocityPerS: velocityPerS * factor,
    accelerationPerS2: accelerationPerS2 * factor,
  }));
}

export function changeVelocity(fromPerS: number, toPerS: number, ratePerS2: number): Phase[] {
  const durationS = Math.abs(toPerS - fromPerS) / ratePerS2;
  if (!(durationS > 0)) return [];
  return [{ durationS, velocityPerS: fromPerS, accelerationPerS2: Math.sign(toPerS - fromPerS) * ratePerS2 }];
}

/** Covers a positive distance between two speeds, the second of which must be reachable within it. */
export function trapezoid(distance: number, entryPerS: number, exitPerS: number, ramp: Ramp): Phase[] {
  const up = ramp.accelerationPerS2;
  const down = ramp.decelerationPerS2 ?? up;
  const reachable = Math.sqrt(
    (2 * distance + entryPerS ** 2 / up + exitPerS ** 2 / down) / (1 / up + 1 / down),
  );
  const peak = Math.min(ramp.speedPerS, reachable);
  const before = changeVelocity(entryPerS, peak, peak > entryPerS ? up : down);
  const after = changeVelocity(peak, exitPerS, down);
  const ramped = [...before, ...after].reduce((sum, phase) => sum + distanceAfter(phase, phase.durationS), 0);
  const cruiseS = (distance - ramped) / peak;
  const cruise = cruiseS > 0 ? [{ durationS: cruiseS, velocityPerS: peak, accelerationPerS2: 0 }] : [];
  return [...before, ...cruise, ...after];
}

/** From any velocity to rest after a signed distance, overshooting and coming back where it has to. */
export function planMove(distance: number, velocityPerS: number, ramp: Ramp): Phase[] {
  const down = ramp.decelerationPerS2 ?? ramp.accelerationPerS2;
  const braking = (velocityPerS * Math.abs(velocityPerS)) / (2 * down);
  const mustTurnBack = velocityPerS * distance <= 0 || Math.abs(braking) > Math.abs(distance);
  if (velocityPerS !== 0 && mustTurnBack) {
    return [...changeVelocity(velocityPerS, 0, down), ...planMove(distance - braking, 0, ramp)];
  }
  if (distance === 0) return [];
  return scalePhases(trapezoid(Math.abs(distance), Math.abs(velocityPerS), 0, ramp), Math.sign(distance));
}
