import { channelsOf } from '../../shared/bench/channels';
import type { Span } from '../../shared/chart/reduce';
import type { XyData } from '../../shared/chart/xy';
import { hasCode } from '../../shared/errors';
import { clamp } from '../../shared/numbers';
import type { TraceRequest } from '../../shared/runs/chart';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import type { Mark, Trace } from '../components/chart/traces';
import type { ChartChoices } from './chart-choices';

type Reader = 'chart' | 'report';

export interface TimeData {
  span: Span;
  traces: Trace[];
  marks: Mark[];
}

/** `leftOut` has a sentence for each run that could not be laid over the first. */
export type Loaded<Data> = Data & { leftOut: string[] };

/** Such as "12.5 s" or "1:03:05". */
export function formatElapsed(atMs: number, stepMs: number, endMs: number): string {
  const decimals = clamp(Math.ceil(3 - Math.log10(stepMs || 1000)), 0, 3);
  if (endMs < 120_000) return `${(atMs / 1000).toFixed(decimals)} s`;
  const totalS = Number((atMs / 1000).toFixed(decimals));
  const seconds = (totalS % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  const minutes = String(Math.floor(totalS / 60) % 60).padStart(2, '0');
  return `${Math.floor(totalS / 3600)}:${minutes}:${seconds}`;
}

/** So that a simulated run cannot pass for a real one beside it. */
function nameIn({ id, name, simulated }: RunDetails): string {
  return `Run ${id}: ${name}${simulated ? ' (simulated)' : ''}`;
}

/** Those that have been deleted since they were chosen are passed over. */
async function runsOf(ids: readonly number[]): Promise<RunDetails[]> {
  const gone = (error: unknown): RunDetails[] => {
    if (hasCode(error, 'unknown-name')) return [];
    throw error;
  };
  return (await Promise.all(ids.map((id) => api.runs.get(id).catch(gone)))).flat();
}

/** Every channel of the run, or with other runs laid over it, the chosen channel of each. */
export async function loadTimeData(
  run: RunDetails,
  { y, others }: Pick<ChartChoices, 'y' | 'others'>,
  request: TraceRequest,
  reader: Reader,
): Promise<Loaded<TimeData>> {
  const own = await api.runs.traces({ id: run.id, reader, ...request });
  if (others.length === 0) {
    // A digital input has no unit, and would add an axis of its own beside the measured values.
    const isDigital = ({ name, unit }: Trace): boolean =>
      !unit && run.bench.inputs.some((input) => input.name === name);
    const traces = own.traces.map((trace) => ({
      ...trace,
      limits: channelsOf(run.bench).find(({ name }) => name === trace.name)?.alarm,
      startsHidden: isDigital(trace) && !own.traces.every(isDigital),
    }));
    return { ...own, traces, leftOut: [] };
  }
  const data: Loaded<TimeData> = { span: own.span, traces: [], marks: [], leftOut: [] };
  for (const other of [run, ...(await runsOf(others))]) {
    const { span, traces } =
      other === run ? own : await api.runs.traces({ id: other.id, reader, ...request, lastMs: undefined });
    const trace = traces.find(({ name }) => name === y);
    if (!trace) data.leftOut.push(`Run ${other.id} has no channel "${y}".`);
    else {
      data.traces.push({ ...trace, name: nameIn(other), color: undefined });
      data.span = [Math.min(data.span[0], span[0]), Math.max(data.span[1], span[1])];
    }
  }
  return data;
}

export async function loadXyData(
  run: RunDetails,
  { x, y, others }: Pick<ChartChoices, 'x' | 'y' | 'others'>,
  reader: Reader,
): Promise<Loaded<XyData>> {
  const own = await api.runs.xy({ id: run.id, reader, x, y: [y] });
  if (others.length === 0) return { ...own, leftOut: [] };
  const data: Loaded<XyData> = { x: own.x, yName: y, series: [], leftOut: [] };
  for (const other of [run, ...(await runsOf(others))]) {
    const { x: itsX, series } = other === run ? own : await api.runs.xy({ id: other.id, reader, x, y: [y] });
    const [found] = series;
    if (!found) data.leftOut.push(`Run ${other.id} does not have both "${y}" and "${x}".`);
    else if (itsX.unit !== own.x.unit || found.unit !== own.series[0]?.unit)
      data.leftOut.push(`Run ${other.id} has them in other units: ${found.unit} against ${itsX.unit}.`);
    else data.series.push({ ...found, name: nameIn(other), color: undefined });
  }
  return data;
}
