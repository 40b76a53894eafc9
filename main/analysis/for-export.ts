import { LabelIndex } from '../../shared/analysis/labels';
import { allTables, wellColumns } from '../../shared/analysis/tables';
import type { RunDetails, RunRow } from '../../shared/runs/records';
import type { Cell } from '../../shared/runs/results';
import type { Additions } from '../runs/export/additions';
import type { RunStore } from '../runs/store';
import { analyseRun } from './analyse-run';
import { hasLabelEdits, isWellScan, plateStateOf } from './run-edits';
import { channelProblem } from './run-readings';

/** What a plate's edits and analysis add to its exports. An analysis that cannot be used never keeps the readings back. */
export async function plateAdditions(
  store: RunStore,
  run: RunDetails,
  signal?: AbortSignal,
): Promise<Additions> {
  if (!isWellScan(run)) return { tables: [] };
  const state = plateStateOf(store, run);
  const { analysis, labels } = state;
  const index = new LabelIndex(labels);
  const corrected = hasLabelEdits(store, run)
    ? { labels: labels.columns, labelsOf: (well: string) => index.valuesOf(well) }
    : undefined;
  if (!analysis) return { corrected, tables: [] };
  const problem = channelProblem(run, analysis.channel);
  if (problem) {
    const tables = [{ name: 'Analysis', columns: ['Note'], rows: [[problem]] }];
    return { corrected, results: { columns: ['flags'], cellsOf: () => [problem] }, tables };
  }
  const { result, endCycle } = await analyseRun(store, run, { ...state, analysis }, { signal });
  const columns = wellColumns(result);
  const byWell = new Map(result.wells.map((well) => [well.well, well]));
  // A well has one result, however often it was read, and it stands beside the end point.
  const cellsOf = ({ well = '', cycle = 1 }: RunRow): Cell[] => {
    const found = cycle === endCycle ? byWell.get(well) : undefined;
    return columns.map(([, cellOf]) => (found ? cellOf(found) : null));
  };
  return {
    corrected,
    results: { columns: columns.map(([heading]) => heading), cellsOf },
    tables: allTables(result),
  };
}
