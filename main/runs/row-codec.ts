import type { RowContent, RunChannel, RunReading, RunRow } from '../../shared/runs/records';

/** The channel's place in the run's list, then its value or the reason that it has none, then its deviation. */
type StoredReading = [channel: number, valueOrReason: number | string, deviation?: number];

export interface StoredRow {
  elapsed_ms: number;
  wall_ms: number;
  offset_min: number;
  readings: string;
  extra: string | null;
}

function encodeReading(reading: RunReading, index: number): StoredReading {
  if (reading.value === null) return [index, reading.reason];
  if (!Number.isFinite(reading.value)) return [index, 'not a number'];
  const { value, deviation = NaN } = reading;
  return Number.isFinite(deviation) ? [index, value, deviation] : [index, value];
}

export function encodeRow(row: RunRow, indexOf: (channel: string) => number): StoredRow {
  const { elapsedMs, wallMs, offsetMin, readings, ...rest } = row;
  const extra = JSON.stringify(rest);
  return {
    elapsed_ms: elapsedMs,
    wall_ms: wallMs,
    offset_min: offsetMin,
    readings: JSON.stringify(readings.map((reading) => encodeReading(reading, indexOf(reading.channel)))),
    extra: extra === '{}' ? null : extra,
  };
}

export function decodeRow(stored: StoredRow, channels: readonly RunChannel[]): RunRow {
  const readings = (JSON.parse(stored.readings) as StoredReading[]).map(
    ([index, value, deviation]): RunReading => {
      const channel = channels[index]?.name ?? '';
      if (typeof value === 'string') return { channel, value: null, reason: value };
      return deviation === undefined ? { channel, value } : { channel, value, deviation };
    },
  );
  const row = {
    elapsedMs: stored.elapsed_ms,
    wallMs: stored.wall_ms,
    offsetMin: stored.offset_min,
    readings,
  };
  return stored.extra === null ? row : { ...(JSON.parse(stored.extra) as Partial<RowContent>), ...row };
}
