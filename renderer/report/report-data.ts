import type { PlateCurves, StoredPlate } from '../../shared/analysis/view';
import type { XyData } from '../../shared/chart/xy';
import { rowName, wellName, type Grid } from '../../shared/plate/wells';
import { channelHeading } from '../../shared/runs/headings';
import type { RunDetails, RunEvent } from '../../shared/runs/records';
import type { ResultTable } from '../../shared/runs/results';
import { api } from '../api';
import { choicesFor, type ChartChoices } from '../runs/chart-choices';
import { loadTimeData, loadXyData, type Loaded, type TimeData } from '../runs/chart-data';

const CHART_COLUMNS = 700;
/** What fits across a page. A wider plate is cut into blocks. */
const WELLS_ACROSS = 12;

export interface ReportData {
  run: RunDetails;
  choices: ChartChoices;
  checks: ResultTable;
  time: TimeData;
  /** With the runs that are laid over it on the screen. */
  compared?: Loaded<TimeData>;
  xy: Loaded<XyData>[];
  analysed?: StoredPlate;
  kinetics: { grid: Grid; channel: string; data: PlateCurves }[];
  plates: ResultTable[];
  events: RunEvent[];
}

/** Each channel's last cycle, as the wells lie. */
async function plateTables({ id, plate, channels, places }: RunDetails): Promise<ResultTable[]> {
  const tables: ResultTable[] = [];
  if (!plate) return tables;
  for (const channel of channels) {
    const first = await api.runs.plate({ id, channel: channel.name, cycle: 1 });
    const { cycles } = first;
    const { values } =
      cycles > 1 ? await api.runs.plate({ id, channel: channel.name, cycle: cycles }) : first;
    const name = [
      channelHeading(channel),
      cycles > 1 && `cycle ${cycles}, the last`,
      places?.includes('site') && 'mean of the sites',
    ];
    for (let left = 0; left < plate.columns; left += WELLS_ACROSS) {
      const columns = Array.from(
        { length: Math.min(WELLS_ACROSS, plate.columns - left) },
        (_, index) => left + index,
      );
      const rows = Array.from({ length: plate.rows }, (_, row) => [
        rowName(row),
        ...columns
          .map((column) => values.get(wellName({ row, column })))
          .map((value) => (value === null ? 'missing' : (value ?? null))),
      ]).filter(([, ...cells]) => cells.some((cell) => cell !== null));
      tables.push({
        name: name.filter(Boolean).join(', '),
        columns: ['', ...columns.map((column) => String(column + 1))],
        rows,
      });
    }
  }
  return tables;
}

/** For each channel of a plate that was read more than once. */
async function kineticCurves({ id, plate, channels, places }: RunDetails): Promise<ReportData['kinetics']> {
  if (!plate || !places?.includes('cycle')) return [];
  const all = [];
  for (const { name: channel } of channels)
    all.push({ grid: plate, channel, data: await api.analysis.curves({ id, channel }) });
  return all.filter(({ data }) => data.curves.some(({ values }) => values.length > 1));
}

/** The chart that is on the screen, and then the sweep's other channels. */
async function xyCharts(run: RunDetails, choices: ChartChoices): Promise<Loaded<XyData>[]> {
  const { isXy, x, y, others } = choices;
  const swept = run.xy?.y.map((name) => ({ x: run.xy?.x ?? '', y: name, others: [] })) ?? [];
  const pairs = isXy ? [{ x, y, others }, ...swept.filter((pair) => pair.x !== x || pair.y !== y)] : swept;
  const charts = [];
  for (const pair of pairs) charts.push(await loadXyData(run, pair, 'report'));
  return charts.filter(({ series }) => series.some(({ count }) => count > 0));
}

export async function loadReportData(id: number): Promise<ReportData> {
  const run = await api.runs.get(id);
  const choices = choicesFor(run);
  const request = { columns: CHART_COLUMNS };
  const isCompared = !choices.isXy && choices.others.length > 0;
  return {
    run,
    choices,
    checks: await api.runs.checks(id),
    time: await loadTimeData(run, { ...choices, others: [] }, request, 'report'),
    compared: isCompared ? await loadTimeData(run, choices, request, 'report') : undefined,
    xy: await xyCharts(run, choices),
    analysed: run.kind === 'scan' ? await api.analysis.plate(id) : undefined,
    kinetics: await kineticCurves(run),
    plates: await plateTables(run),
    events: await api.runs.mainEvents(id),
  };
}
