import type { PlateValues, RunDetails } from '../../shared/runs/records';
import { firstRowWhere, rowPages } from './paging';
import type { RunStore } from './store';

/** One channel of one cycle: each well's mean over its sites. One site over range would bias it, so that well has none. */
export async function plateValues(
  store: RunStore,
  run: RunDetails,
  channel: string,
  cycle: number,
): Promise<PlateValues> {
  const range = {
    first: firstRowWhere(store, run, (row) => (row.cycle ?? 1) >= cycle),
    end: firstRowWhere(store, run, (row) => (row.cycle ?? 1) > cycle),
  };
  const sums = new Map<string, { sum: number | null; count: number }>();
  const reasons = new Map<string, string>();
  for await (const page of rowPages(store, run, range)) {
    for (const row of page) {
      const reading = row.readings.find((candidate) => candidate.channel === channel);
      if (row.well === undefined || !reading) continue;
      const { sum, count } = sums.get(row.well) ?? { sum: 0, count: 0 };
      if (sum === null) continue;
      sums.set(row.well, { sum: reading.value === null ? null : sum + reading.value, count: count + 1 });
      if (reading.value === null) reasons.set(row.well, reading.reason);
    }
  }
  const values = new Map(
    [...sums].map(([well, { sum, count }]) => [well, sum === null ? null : sum / count]),
  );
  return { values, reasons, cycles: store.rows(run, run.rowCount - 1, 1)[0]?.cycle ?? 1 };
}
