import { plateEditSchema, type PlateEdit } from '../../shared/analysis/edits';
import {
  describeEdit,
  plateState,
  type PlateSetup,
  type PlateState,
} from '../../shared/analysis/plate-state';
import { BenchlineError } from '../../shared/errors';
import { requireWell } from '../../shared/plate/wells';
import type { RunDetails } from '../../shared/runs/records';
import type { RunStore } from '../runs/store';

export const isWellScan = (run: RunDetails): boolean => run.kind === 'scan' && run.channels.length > 0;

function editsOf(store: RunStore, run: RunDetails): PlateEdit[] {
  return store.eventsOfKind(run, 'edit').flatMap(({ data }) => plateEditSchema.safeParse(data).data ?? []);
}

/** The protocol's plate map and analysis, with every edit since. */
export function plateStateOf(store: RunStore, run: RunDetails): PlateState {
  return plateState(isWellScan(run) ? ((run.recipe ?? {}) as PlateSetup) : {}, editsOf(store, run));
}

/** Whether the labels in the run's rows are out of date. */
export function hasLabelEdits(store: RunStore, run: RunDetails): boolean {
  return editsOf(store, run).some(({ kind }) => kind === 'labels');
}

export function editPlate(store: RunStore, id: number, edits: readonly PlateEdit[]): void {
  const run = store.get(id);
  const { plate } = run;
  if (!plate || !isWellScan(run))
    throw new BenchlineError('invalid-input', `Run ${id} did not read the wells of a plate.`);
  for (const edit of edits) {
    const named = edit.kind === 'labels' ? edit.changes : edit.kind === 'analysis' ? [] : [edit];
    for (const { well } of named) requireWell(well, plate);
  }
  for (const edit of edits) store.amend(id, describeEdit(edit), edit);
}
