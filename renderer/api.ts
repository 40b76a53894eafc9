import { errorOf, type BenchlineError } from '../shared/errors';
import { mapValues, type Bridge } from '../shared/ipc/bridge';
import type { Api, Subscriptions } from '../shared/ipc/map';

const bridge = (window as unknown as { benchline: Bridge }).benchline;

let showOwnFault: ((error: BenchlineError) => void) | undefined;

/** Hears of every call that a mistake of our own failed, also where a dialog shows the failure itself. */
export function onOwnFault(listener: (error: BenchlineError) => void): void {
  showOwnFault = listener;
}

/** Calls to main. A fault there is thrown here as a BenchlineError. */
export const api = mapValues(bridge.calls, (calls) =>
  mapValues(calls, (invoke) => async (argument: unknown) => {
    const outcome = await invoke(argument);
    if ('value' in outcome) return outcome.value;
    const error = errorOf(outcome.fault);
    if (error.code === 'internal') showOwnFault?.(error);
    throw error;
  }),
) as unknown as Api;

export const events = bridge.events as unknown as Subscriptions;
