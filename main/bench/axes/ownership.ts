import { throwIfAborted } from '../../../shared/errors';
import { onAbort } from '../../clock';
import type { Activity } from '../activities';
import type { TrackedAxis } from './tracked-axis';

/** Without an activity, a call holds its axes for as long as it runs. Either signal stops them. */
export interface AxisUse {
  activity?: Activity;
  signal?: AbortSignal;
}

/** Runs `work` as the axes' one owner. `verb` is as in "homing". Stop all aborts the signal. */
export async function asOwner<T>(
  axes: readonly TrackedAxis[],
  verb: string,
  use: AxisUse,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  throwIfAborted(use.signal);
  const names = axes.map(({ name }) => name);
  const activities = axes[0]?.context.activities;
  const own = use.activity
    ? undefined
    : activities?.begin({ kind: 'manual', label: `${verb} ${names.join(', ')}`, axes: names });
  const activity = use.activity ?? own;
  const either = new AbortController();
  const abort = (reason: unknown): void => either.abort(reason);
  const listeners = [activity?.signal, use.signal].map((signal) => onAbort(signal, abort));
  try {
    for (const name of names) activities?.assertMayUse('axes', name, activity);
    return await work(either.signal);
  } catch (error) {
    // A move that Stop all cut short did not fail.
    throwIfAborted(either.signal);
    throw error;
  } finally {
    for (const stopListening of listeners) stopListening();
    own?.end();
  }
}
