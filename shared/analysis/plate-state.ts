import type { Labels } from '../scan/protocol';
import type { LabelChange, PlateEdit } from './edits';
import { changesBetween, NO_LABELS, plainWell, withChanges } from './labels';
import { listWells } from './map-check';
import type { Analysis } from './settings';

const MOST_CHANGES_TOLD = 6;

/** What a user says about a plate: in a protocol, or about a finished run. */
export interface PlateSetup {
  labels?: Labels;
  analysis?: Analysis;
}

export type LeftOut = NonNullable<Analysis['leaveOut']>;

/** Wells stay left out through a change of analysis, so they are kept beside it. */
export interface PlateState extends PlateSetup {
  labels: Labels;
  leftOut: LeftOut;
}

export function plateState(start: PlateSetup, edits: readonly PlateEdit[]): PlateState {
  let analysis = start.analysis;
  const reasons = new Map(analysis?.leaveOut?.map(({ well, reason }) => [plainWell(well), reason]));
  const changes: LabelChange[][] = [];
  for (const edit of edits) {
    if (edit.kind === 'labels') changes.push(edit.changes);
    else if (edit.kind === 'analysis') analysis = edit.analysis;
    else if (edit.kind === 'leave-out') reasons.set(edit.well, edit.reason);
    else reasons.delete(edit.well);
  }
  const first = start.labels ?? NO_LABELS;
  // Going by the net change drops a column that was added and then undone.
  const net = changes.length > 0 ? changesBetween(first, withChanges(first, changes.flat())) : [];
  return {
    labels: net.length > 0 ? withChanges(first, net) : first,
    analysis: analysis && { ...analysis, leaveOut: undefined },
    leftOut: [...reasons].map(([well, reason]) => ({ well, reason })),
  };
}

export function editsBetween(before: PlateSetup, after: PlateSetup): PlateEdit[] {
  const changes = changesBetween(before.labels, after.labels);
  const edits: PlateEdit[] = changes.length > 0 ? [{ kind: 'labels', changes }] : [];
  if (JSON.stringify(before.analysis) === JSON.stringify(after.analysis)) return edits;
  return [...edits, { kind: 'analysis', analysis: after.analysis }];
}

function describeChanges(changes: readonly LabelChange[]): string {
  const wellsOf = new Map<string, string[]>();
  for (const { well, column, value } of changes) {
    const what = value === '' ? `no ${column}` : `${column} "${value.slice(0, 40)}"`;
    const wells = wellsOf.get(what) ?? [];
    wells.push(well);
    wellsOf.set(what, wells);
  }
  const told = [...wellsOf]
    .slice(0, MOST_CHANGES_TOLD)
    .map(([what, wells]) => `${listWells(wells)}: ${what}`);
  const rest = wellsOf.size - told.length;
  return `Labels changed. ${told.join('; ')}${rest > 0 ? `; and ${rest} more` : ''}`;
}

/** The text of the event that keeps it. */
export function describeEdit(edit: PlateEdit): string {
  switch (edit.kind) {
    case 'labels':
      return describeChanges(edit.changes);
    case 'leave-out':
      return `${edit.well} is left out of the analysis: ${edit.reason}`;
    case 'put-back':
      return `${edit.well} is back in the analysis`;
    case 'analysis':
      return edit.analysis
        ? `The analysis of "${edit.analysis.channel}" was changed`
        : 'The analysis was removed';
  }
}
