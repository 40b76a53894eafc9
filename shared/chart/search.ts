import type { Points } from './reduce';

/** The first of `count` ascending times that is `atMs` or later; `count` when none is. */
export function firstFrom(atMs: number, count: number, timeAt: (index: number) => number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeAt(middle) < atMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * What a cursor of some width points at: the least and greatest reading under it, or else the nearer end of the line
 * that passes through it. Undefined in a gap. Never a value between two readings, which nothing measured.
 */
export function valuesNear(
  { timesMs, values }: Points,
  atMs: number,
  reachMs: number,
): [number, number] | undefined {
  const timeAt = (index: number): number => timesMs[index] ?? NaN;
  const first = firstFrom(atMs - reachMs, timesMs.length, timeAt);
  const under = values
    .slice(first, firstFrom(atMs + reachMs, timesMs.length, timeAt))
    .filter(Number.isFinite);
  if (under.length > 0) return [Math.min(...under), Math.max(...under)];
  const [before = NaN, after = NaN] = [values[first - 1], values[first]];
  if (Number.isNaN(before + after)) return undefined;
  const nearer = atMs - timeAt(first - 1) <= timeAt(first) - atMs ? before : after;
  return [nearer, nearer];
}
