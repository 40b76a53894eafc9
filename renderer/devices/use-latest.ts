import { useCallback, useState } from 'react';
import type { Reading } from '../../shared/bench/io-state';
import { api } from '../api';
import { useRepeat } from '../use-repeat';

export const LIVE_VALUE_MS = 300;

/** Finds each channel's newest reading. */
export function useLatest(): (channel: string) => Reading | undefined {
  const [readings, setReadings] = useState<Reading[]>([]);
  const refresh = useCallback(async () => setReadings(await api.devices.latest().catch(() => [])), []);
  useRepeat(refresh, LIVE_VALUE_MS);
  return (channel) => readings.find((reading) => reading.channel === channel);
}
