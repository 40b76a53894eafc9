import { useEffect } from 'react';
import { create } from 'zustand';
import { OLD_AFTER_MS, type AxisState } from '../../../shared/bench/axis-state';
import { api } from '../../api';

const REFRESH_MS = 80;

const useStore = create<{ states: AxisState[] }>(() => ({ states: [] }));
let watchers = 0;
let refreshing = false;

function show(states: AxisState[]): void {
  if (JSON.stringify(states) !== JSON.stringify(useStore.getState().states)) useStore.setState({ states });
}

function markOld(): void {
  show(
    useStore
      .getState()
      .states.map((state) => (state.quality === 'live' ? { ...state, quality: 'old' } : state)),
  );
}

async function refresh(): Promise<void> {
  refreshing = true;
  while (watchers > 0) {
    const overdue = setTimeout(markOld, OLD_AFTER_MS);
    await api.motion.states().then(show, markOld);
    clearTimeout(overdue);
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  }
  refreshing = false;
  // The next screen may be looking at another bench.
  show([]);
}

/** The bench's axes as their devices last reported them. Main polls them while this is mounted. */
export function useAxisStates(): AxisState[] {
  useEffect(() => {
    watchers++;
    if (!refreshing) void refresh();
    return () => void watchers--;
  }, []);
  return useStore(({ states }) => states);
}
