import { BenchlineError, throwIfAborted } from '../../shared/errors';
import { listProblems } from '../../shared/file-format';
import type { RunTags } from '../../shared/runs/records';
import type { Equipment } from '../../shared/sequence/equipment';
import type { Sequence } from '../../shared/sequence/sequence';
import type { StepProblem } from '../../shared/sequence/state';
import type { Bench } from '../bench/bench';
import { beginRun } from '../runs/begin-run';
import type { RunStore } from '../runs/store';
import { equipmentOf, checkSequence, sequenceUses } from './check-sequence';
import { sequenceColumns } from './columns';
import { SequenceRun, type SequenceOptions } from './sequence-run';

export interface StartOptions extends SequenceOptions {
  tags?: Partial<RunTags>;
  /** Homes, before the first step, each axis that the sequence would otherwise move unhomed. */
  home?: boolean;
  onWarning?: (text: string) => void;
}

const inWords = ({ number, message }: StepProblem): string =>
  number ? `Step ${number}: ${message}` : message;

function asIfHomed(equipment: Equipment, names: readonly string[]): Equipment {
  const axes = equipment.axes.map((axis) =>
    axis.description && names.includes(axis.name)
      ? { ...axis, position: 0, description: { ...axis.description, homed: true } }
      : axis,
  );
  return { ...equipment, axes };
}

function refuseErrors({ name }: Sequence, problems: readonly StepProblem[]): void {
  const errors = problems.filter(({ level }) => level === 'error');
  if (errors.length === 0) return;
  const code = errors.every(({ unhomed }) => unhomed) ? 'not-homed' : 'invalid-input';
  const list = listProblems(errors.map((error) => inWords(error).replace(/\.$/, '')));
  throw new BenchlineError(code, `"${name}" cannot run. ${list}.`);
}

/** Checks the whole sequence, and throws before anything moves or switches if any step cannot be done. */
export async function startSequence(
  bench: Bench,
  store: RunStore,
  sequence: Sequence,
  { tags = {}, home, onWarning, ...options }: StartOptions = {},
): Promise<SequenceRun> {
  const { axes, outputs, inputs } = sequenceUses(bench.config, sequence);
  // Taken before the checks, so that nothing else moves meanwhile, and so that Stop all cancels the start.
  const activity = bench.activities.begin({
    kind: 'sequence',
    label: `the sequence "${sequence.name}"`,
    axes,
    outputs,
    inputs,
  });
  try {
    const equipment = await equipmentOf(bench, axes);
    let problems = await checkSequence(bench, sequence, equipment, activity.signal);
    const unhomed = home ? [...new Set(problems.flatMap((problem) => problem.unhomed ?? []))] : [];
    if (unhomed.length > 0)
      problems = await checkSequence(bench, sequence, asIfHomed(equipment, unhomed), activity.signal);
    refuseErrors(sequence, problems);
    for (const problem of problems) onWarning?.(inWords(problem));
    throwIfAborted(activity.signal);
    throwIfAborted(options.signal);
    const columns = sequenceColumns(bench, sequence, equipment);
    const run = beginRun(bench, store, {
      kind: 'sequence',
      ...tags,
      name: tags.name || sequence.name,
      ...columns.layout,
    });
    return new SequenceRun({ ...options, bench, store, sequence, activity, run, columns, unhomed, inputs });
  } catch (error) {
    activity.end();
    throw error;
  }
}
