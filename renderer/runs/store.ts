import { create } from 'zustand';
import { messageOf } from '../../shared/errors';
import type { RunFilter, RunSummary } from '../../shared/runs/records';
import { api } from '../api';
import { navigate } from '../navigation';

export const RUNS_AT_A_TIME = 50;

interface RunsState {
  filter: RunFilter;
  count: number;
  /** Undefined until the store has answered. */
  runs?: RunSummary[];
  total: number;
  /** Why the store cannot be read. */
  problem?: string;
  chosenId?: number;
}

export const useRuns = create<RunsState>(() => ({ filter: {}, count: RUNS_AT_A_TIME, total: 0 }));

export async function refreshRuns(): Promise<void> {
  const { filter, count, chosenId } = useRuns.getState();
  try {
    const found = await api.runs.list({ filter, count, chosenId });
    if (useRuns.getState().filter === filter) useRuns.setState({ ...found, problem: undefined });
  } catch (error) {
    useRuns.setState({ problem: messageOf(error) });
  }
}

export function search(change: RunFilter): void {
  useRuns.setState(({ filter }) => ({ filter: { ...filter, ...change }, count: RUNS_AT_A_TIME }));
}

export function showRun(id: number): void {
  useRuns.setState({ chosenId: id, filter: {}, runs: undefined });
  navigate('runs');
}
