import { create } from 'zustand';
import { hasCode, messageOf } from '../../../shared/errors';
import type { Curve } from '../../../shared/find/curve';
import type { WellProtocol } from '../../../shared/scan/protocol';
import { api, events } from '../../api';
import { useSource } from '../../components/see/See';
import { useSee } from '../../components/see/see-store';
import { useScan } from '../store';

export interface SearchState {
  phase: 'searching' | 'found' | 'failed' | 'stopped';
  text: string;
  curves: Curve[];
}

/** The search that is under way, or the last one until it is dismissed. */
export const useSearch = create<{ search?: SearchState; focusRangeMm: [from?: number, to?: number] }>(() => ({
  focusRangeMm: [],
}));

function show(change: Partial<SearchState>): void {
  useSearch.setState(({ search }) => ({ search: search && { ...search, ...change } }));
}

/** `work` resolves with what was found, in words. */
export async function runSearch(text: string, work: () => Promise<string>): Promise<void> {
  useSearch.setState({ search: { phase: 'searching', text, curves: [] } });
  const listeners = [
    events.scan.curves((curves) => show({ curves })),
    events.scan.sharpnessWanted(async (id) => {
      const value = (await useSee.getState().measureSharpness?.()) ?? null;
      await api.scan.sharpness({ id, value });
    }),
  ];
  try {
    show({ phase: 'found', text: await work() });
  } catch (error) {
    show({ phase: hasCode(error, 'aborted') ? 'stopped' : 'failed', text: messageOf(error) });
  } finally {
    for (const stopListening of listeners) stopListening();
  }
}

/** Nobody would see its result, and the stage must not go on moving behind another step. */
export function leaveSearch(): void {
  if (useSearch.getState().search?.phase === 'searching') void api.scan.stopSearch();
  useSearch.setState({ search: undefined });
}

interface SearchSettings extends Pick<WellProtocol, 'lamp' | 'settleMs'> {
  /** The signal that is shown; while a camera is, the scan's first. */
  channel: string | undefined;
  showsPicture: boolean;
  busy: boolean;
}

/** A search sees the sample as the scan will: with its lamp on, and after its settling time. */
export function useSearchSettings(): SearchSettings {
  const protocol = useScan((state) => state.protocol);
  const firstInput = useScan((state) => state.channels.inputs[0]?.name);
  const { lamp, read = [] } = protocol.kind === 'wells' ? protocol : {};
  const { kind, id } = useSource(read[0]);
  return {
    lamp,
    settleMs: protocol.settleMs,
    channel: kind === 'signal' ? id : (read[0] ?? firstInput),
    showsPicture: kind === 'usb' || kind === 'simulated',
    busy: useSearch(({ search }) => search?.phase === 'searching'),
  };
}
