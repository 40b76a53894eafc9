import type { Answer, Request } from './request';

const JITTER_MS = 8;
/** After so many, a module is taken to be slow at this command by nature. */
const ENOUGH_SLOW_ANSWERS = 6;

/**
 * Picks from doubtful answers to one command, or gives undefined to ask for another.
 * A stray that stands in for a lost reply comes at any moment, so answers count only if they came about as promptly
 * as one known to be the module's own (`usualDelayMs`). Two that agree settle it. A live signal may never agree with
 * itself, so of three the closest two are taken to be true.
 */
export function vote<T>(
  answers: Answer<T>[],
  request: Request<T>,
  usualDelayMs: number,
): Answer<T> | undefined {
  const clean = answers.filter(({ contested }) => !contested);
  const prompt = clean.filter(({ delayMs = 0 }) => delayMs <= 1.5 * usualDelayMs + JITTER_MS);
  const voters = clean.length - prompt.length < ENOUGH_SLOW_ANSWERS ? prompt : clean;
  const apart = (a: Answer<T>, b: Answer<T>): number => {
    if (a.frame === b.frame) return 0;
    if (voters.length < 3 || a.value === undefined || b.value === undefined) return Infinity;
    return request.distance?.(a.value, b.value) ?? Infinity;
  };
  let best: { answer?: Answer<T>; distance: number } = { distance: Infinity };
  for (const [index, answer] of voters.entries()) {
    const distance = Math.min(...voters.slice(0, index).map((earlier) => apart(earlier, answer)));
    if (distance < best.distance) best = { answer, distance };
  }
  return best.answer;
}
