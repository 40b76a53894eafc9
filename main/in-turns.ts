import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfAborted } from '../shared/errors';
import type { Sliced } from '../shared/sliced';

/** Runs long work a slice at a time, so that Stop all, alarms and recordings never wait for it. */
export async function inTurns<Result>(
  work: Sliced<Result>,
  { signal }: { signal?: AbortSignal } = {},
): Promise<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    await nextTurn();
    throwIfAborted(signal);
  }
}
