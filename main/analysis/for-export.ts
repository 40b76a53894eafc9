import { allTables, wellColumns } from '../../shared/analysis/tables';
import type { AnalysisReportData } from '../../shared/analysis/view';
import { hasCode } from '../../shared/errors';
import type { RunDetails, RunRow } from '../../shared/runs/records';
import type { Cell, ResultTable } from '../../shared/runs/results';
import type { RunStore } from '../runs/store';
import { analyseRun } from './analyse-run';
import { correctedLabels, isWellScan, labelsIn, plateStateOf, type CorrectedLabels } from './run-edits';

export { correctedLabels };

/** What a plate's edits and analysis add to a run's CSV, workbook and report. */
export interface PlateExport extends CorrectedLabels {
  /** Further columns for each row. */
  columns: string[];
  cellsOf(row: RunRow): Cell[];
  tables: ResultTable[];
  report?: AnalysisReportData;
}

/** Undefined for a run that has neither. An analysis that cannot be used never keeps the readings from being exported. */
export async function plateExport(
  store: RunStore,
  run: RunDetails,
  signal?: AbortSignal,
): Promise<PlateExport | undefined> {
  if (!isWellScan(run)) return undefined;
  const state = plateStateOf(store, run);
  const { analysis } = state;
  if (!analysis) {
    const corrected = correctedLabels(store, run);
    return corrected && { ...corrected, columns: [], cellsOf: () => [], tables: [] };
  }
  try {
    const { result, endCycle } = await analyseRun(store, run, { ...state, analysis }, { signal });
    const columns = wellColumns(result);
    const byWell = new Map(result.wells.map((well) => [well.well, well]));
    // A well has one result, however often it was read, and it stands beside the end point.
    const cellsOf = ({ well = '', cycle = 1 }: RunRow): Cell[] => {
      const found = cycle === endCycle ? byWell.get(well) : undefined;
      return columns.map(([, cellOf]) => (found ? cellOf(found) : null));
    };
    const headings = columns.map(([heading]) => heading);
    return {
      ...labelsIn(state),
      columns: headings,
      cellsOf,
      tables: allTables(result),
      report: { result, plate: run.plate },
    };
  } catch (error) {
    if (!hasCode(error, 'unknown-name') || run.channels.some(({ name }) => name === analysis.channel))
      throw error;
    const tables = [{ name: 'Analysis', columns: ['Note'], rows: [[error.message]] }];
    return { ...labelsIn(state), columns: ['flags'], cellsOf: () => [error.message], tables };
  }
}
