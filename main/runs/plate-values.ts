import type { PlateValues, RunDetails } from '../../shared/runs/records';
import { firstRowWhere, rowPages } from './paging';
import type { RunStore } from './store';

/** One channel of one cycle, well by well. A well with several sites gets the mean of those that could be read. */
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
  const sums = new Map<string, { sum: number; count: number }>();
  const labels = new Map<string, string>();
  for await (const page of rowPages(store, run, range)) {
    for (const row of page) {
      const reading = row.readings.find((candidate) => candidate.channel === channel);
      if (row.well === undefined || !reading) continue;
      const { sum = 0, count = 0 } = sums.get(row.well) ?? {};
      sums.set(
        row.well,
        reading.value === null ? { sum, count } : { sum: sum + reading.value, count: count + 1 },
      );
      labels.set(
        row.well,
        [...(row.labels ?? []), reading.value === null && reading.reason].filter(Boolean).join(', '),
      );
    }
  }
  const values = new Map([...sums].map(([well, { sum, count }]) => [well, count > 0 ? sum / count : null]));
  return { values, labels, cycles: store.rows(run, run.rowCount - 1, 1)[0]?.cycle ?? 1 };
}
