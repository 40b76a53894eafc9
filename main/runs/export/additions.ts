import type { RunDetails } from '../../../shared/runs/records';
import type { ResultTable } from '../../../shared/runs/results';
import type { RunStore } from '../store';
import type { RowAdditions } from './row-format';

/** What a run has gained since its rows were taken: corrected labels and the results of an analysis. */
export interface Additions extends RowAdditions {
  tables: ResultTable[];
}

export async function additionsOf(
  store: RunStore,
  run: RunDetails,
  signal?: AbortSignal,
): Promise<Additions> {
  return { tables: [] };
}
