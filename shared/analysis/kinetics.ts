import type { Sliced } from '../sliced';
import type { WellReading } from './plate-data';
import type { Kinetics } from './result';
import { lineThrough } from './statistics';

export const DEFAULT_STEEPEST_POINTS = 5;
/** Points gone through between pauses: about a millisecond. */
const SLICE_POINTS = 20_000;

/** From the well's own times. The steepest slope keeps its sign, and needs no more readings than there are. */
export function* kineticsOf(series: readonly WellReading[], window: number): Sliced<Omit<Kinetics, 'end'>> {
  const points = series.flatMap(({ timeS, value }) => (value === null ? [] : { x: timeS / 60, y: value }));
  const line = lineThrough(points);
  if (!line) return { slope: null, slopeRSquared: null, steepest: null };
  const size = Math.min(window, points.length);
  let steepest = 0;
  for (let first = 0; first + size <= points.length; first++) {
    const slope = lineThrough(points.slice(first, first + size))?.slope ?? 0;
    if (Math.abs(slope) > Math.abs(steepest)) steepest = slope;
    if ((first + 1) % Math.ceil(SLICE_POINTS / size) === 0) yield;
  }
  const slopeRSquared = points.length > 2 && line.yy > 0 ? 1 - line.rss / line.yy : null;
  return { slope: line.slope, slopeRSquared, steepest };
}
