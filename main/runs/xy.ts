import { OUTPUT_LAG_MS, XyCloud, type XyAxis, type XyData } from '../../shared/chart/xy';
import { xChoicesOf, type XyRequest } from '../../shared/runs/chart';
import type { RunDetails, RunRow } from '../../shared/runs/records';
import { withOutputs } from './output-log';
import { eachEvent, rowPages } from './paging';
import type { RunStore } from './store';

/**
 * Channels against another channel, an output or a position. A point is a row that has both values: none is carried
 * over from another row. What the run does not have gives no series.
 */
export async function runXy(
  store: RunStore,
  run: RunDetails,
  request: XyRequest,
  signal?: AbortSignal,
): Promise<XyData> {
  const source = xChoicesOf(run).find(({ name }) => name === request.x);
  if (!source) return { x: { name: request.x, unit: '' }, series: [] };
  const x: XyAxis = { name: source.name, unit: source.unit };
  const series = run.channels
    .filter(({ name }) => request.y.includes(name))
    .map((channel) => ({ channel, cloud: new XyCloud() }));
  const clouds = new Map(series.map(({ channel, cloud }) => [channel.name, cloud]));
  // Scans and sequences wait for a fresh conversion, and a recording does not.
  const events = eachEvent(store, run);
  let next = run.kind === 'log' && source.isOutput ? events.next() : undefined;
  let setAtMs = -Infinity;
  const add = (row: RunRow): void => {
    for (; next && !next.done && next.value.elapsedMs <= row.elapsedMs; next = events.next()) {
      if (next.value.kind === 'output' && next.value.subject === source.name) setAtMs = next.value.elapsedMs;
    }
    const xValue = source.valueIn(row);
    if (typeof xValue !== 'number' || row.elapsedMs - setAtMs < OUTPUT_LAG_MS) return;
    for (const { channel, value } of row.readings)
      if (value !== null) clouds.get(channel)?.add(xValue, value);
  };
  for await (const page of withOutputs(rowPages(store, run, undefined, signal))) page.forEach(add);
  return { x, series: series.map(({ channel, cloud }) => ({ ...channel, ...cloud.result() })) };
}
