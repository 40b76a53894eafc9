import { BenchlineError } from '../shared/errors';
import { mapValues, type Bridge } from '../shared/ipc/bridge';
import type { Api, Subscriptions } from '../shared/ipc/map';

const bridge = (window as unknown as { benchline: Bridge }).benchline;

/** Calls to main. A fault there is thrown here as a BenchlineError. */
export const api = mapValues(bridge.calls, (calls) =>
  mapValues(calls, (invoke) => async (argument: unknown) => {
    const outcome = await invoke(argument);
    if ('value' in outcome) return outcome.value;
    throw new BenchlineError(outcome.fault.code, outcome.fault.message, outcome.fault.details);
  }),
) as unknown as Api;

export const events = bridge.events as unknown as Subscriptions;
