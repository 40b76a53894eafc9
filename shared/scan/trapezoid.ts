import { distance, type Xy } from '../plate/xy';
import type { Drive, StageModel } from './plan';

/** From rest to rest. A short move never reaches its speed, and its profile is a triangle. */
export function moveS(distanceMm: number, { speedMmPerS, accelerationMmPerS2 }: Drive): number {
  const lengthMm = Math.abs(distanceMm);
  if (lengthMm * accelerationMmPerS2 <= speedMmPerS ** 2)
    return 2 * Math.sqrt(lengthMm / accelerationMmPerS2);
  return lengthMm / speedMmPerS + speedMmPerS / accelerationMmPerS2;
}

export function runUpMm({ speedMmPerS, accelerationMmPerS2 }: Drive): number {
  return speedMmPerS ** 2 / (2 * accelerationMmPerS2);
}

/** X and Y each on their own profile, as when the PC sends both a move. */
export function jointMoveS({ x, y }: StageModel, fromMm: Xy, toMm: Xy): number {
  return Math.max(moveS(toMm[0] - fromMm[0], x), moveS(toMm[1] - fromMm[1], y));
}

/** The most that a stream may use along a straight line without taking either axis past its own limits. */
export function lineDrive({ x, y }: StageModel, fromMm: Xy, toMm: Xy, topSpeedMmPerS = Infinity): Drive {
  const lengthMm = distance(fromMm, toMm);
  const [shareX, shareY] =
    lengthMm === 0
      ? [1, 1]
      : [Math.abs(toMm[0] - fromMm[0]) / lengthMm, Math.abs(toMm[1] - fromMm[1]) / lengthMm];
  return {
    speedMmPerS: Math.min(
      x.speedMmPerS / shareX,
      y.speedMmPerS / shareY,
      Math.max(x.speedMmPerS, y.speedMmPerS),
      topSpeedMmPerS,
    ),
    accelerationMmPerS2: Math.min(x.accelerationMmPerS2 / shareX, y.accelerationMmPerS2 / shareY),
  };
}

/** The least time in which an axis that is under way can come to rest so far ahead. */
export function soonestStopS(distanceMm: number, { speedMmPerS, accelerationMmPerS2 }: Drive): number {
  const peakMmPerS = Math.min(speedMmPerS, Math.sqrt(2 * distanceMm * accelerationMmPerS2));
  return peakMmPerS > 0 ? distanceMm / peakMmPerS + peakMmPerS / accelerationMmPerS2 / 2 : 0;
}
