import { create } from 'zustand';
import type { BenchConfig } from '../../shared/bench/config';
import type { PortSearch } from '../../shared/bench/discovery';
import type { DevicePlace } from '../../shared/bench/edits';
import type { DevicesOverview } from '../../shared/ipc/devices';
import { api, events } from '../api';
import { useBench } from '../bench-store';
import { attempt, showError } from '../notices';
import { useRepeat } from '../use-repeat';

/** The system sends no notice when an adapter is plugged in, so the list is asked for again this often. */
const REFRESH_MS = 1000;

interface DevicesState extends DevicesOverview {
  /** Until main has said what answers, every device would look silent. */
  known: boolean;
  searches: PortSearch[];
  /** Endpoints that the user typed. */
  typed: string[];
  chosen: string[];
  /** Its card comes into view, since it would otherwise appear unseen at the end of a long page. */
  justAdded?: DevicePlace;
}

export const useDevices = create<DevicesState>(() => ({
  known: false,
  ports: [],
  modules: [],
  devices: [],
  inputs: [],
  outputs: [],
  searches: [],
  typed: [],
  chosen: [],
}));

const showSearches = (searches: PortSearch[]): void => useDevices.setState({ searches });
events.devices.searchesChanged(showSearches);
api.devices.searches().then(showSearches, showError);

async function refresh(): Promise<void> {
  const overview = await attempt(api.devices.overview());
  useDevices.setState({ ...overview, known: true });
}

export function useOverviewRefresh(): void {
  const lines = useBench((state) => state.bench?.lines);
  useRepeat(refresh, REFRESH_MS, lines);
}

/** Applies a change to the bench as it is now, and saves it. */
export async function saveChange(change: (config: BenchConfig) => BenchConfig): Promise<void> {
  const config = useBench.getState().bench?.config;
  if (config) await api.devices.save(change(config));
  await refresh();
}
