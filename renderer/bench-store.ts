import { create } from 'zustand';
import type { WorkbenchState } from '../shared/bench/state';
import { api, events } from './api';
import { showError } from './notices';

/** The open bench as main reports it. Until `loaded`, it is not known whether there is one. */
export const useBench = create<WorkbenchState & { loaded: boolean }>(() => ({
  loaded: false,
  bench: undefined,
  recent: [],
}));

function show({ bench, recent, problem }: WorkbenchState): void {
  // An unchanged configuration keeps its identity, so that what depends on it alone is not worked out again.
  const before = useBench.getState().bench?.config;
  if (bench && before && JSON.stringify(before) === JSON.stringify(bench.config)) bench.config = before;
  useBench.setState({ loaded: true, bench, recent, problem });
}

events.bench.changed(show);
export const benchKnown = api.bench.state().then(show, showError);
