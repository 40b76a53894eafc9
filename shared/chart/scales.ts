import { formatNumber } from '../numbers';
import type { Span } from './reduce';

const TIME_STEPS_S = [
  1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400,
];

const VALUE_FACTORS = [1, 2, 2.5, 5];
/** An axis that ends on its ticks needs more to choose from, or a range that just misses one step fills half the chart. */
const ENCLOSING_FACTORS = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** The first of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least: number, factors = [1, 2, 5]): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * (factors.find((factor) => factor * decade >= least) ?? 10);
}

/** Round times within the span. `offsetMs` is added to a time to give what the clock on the wall shows. */
export function timeTicks([fromMs, toMs]: Span, most: number, offsetMs = 0): number[] {
  const leastMs = (toMs - fromMs) / most;
  if (!(leastMs > 0)) return [];
  const stepS =
    leastMs > 500 ? TIME_STEPS_S.find((step) => step * 1000 >= leastMs) : roundStep(leastMs) / 1000;
  const stepMs = 1000 * (stepS ?? 86_400 * roundStep(leastMs / 86_400_000));
  const first = Math.ceil((fromMs + offsetMs) / stepMs);
  const count = Math.floor((toMs + offsetMs) / stepMs) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * stepMs - offsetMs);
}

/** Round values that enclose the range, always `intervals` + 1 of them, so that all axes share one grid. */
export function valueTicks(min: number, max: number, intervals = 5): number[] {
  if (!(min <= max)) return valueTicks(0, 1, intervals);
  const margin = max > min ? (max - min) * 0.02 : Math.abs(max) * 0.01 || 0.5;
  // A margin below zero would cost positive readings a whole interval, which is half of a low lane.
  const low = min >= 0 && max > 0 ? Math.max(0, min - margin) : min - margin;
  const high = max + margin;
  let step = roundStep((high - low) / intervals, ENCLOSING_FACTORS);
  while (Math.ceil(high / step) - Math.floor(low / step) > intervals)
    step = roundStep(step * 1.1, ENCLOSING_FACTORS);
  const first = Math.floor(low / step);
  return Array.from({ length: intervals + 1 }, (_, index) => Number(formatNumber((first + index) * step)));
}

/** Round values within a range that stays as it is. */
export function ticksWithin(low: number, high: number, intervals = 5): number[] {
  const step = roundStep((high - low) / (intervals + 1), VALUE_FACTORS);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(formatNumber((first + index) * step)));
}

/** Five significant figures, which is what the modules give, with every digit of a count. */
export function formatReading(value: number): string {
  if (Number.isInteger(value)) return formatNumber(value);
  return formatNumber(Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(5)));
}
