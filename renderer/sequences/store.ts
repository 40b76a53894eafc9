import { create } from 'zustand';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { changeSteps, type Change } from '../../shared/sequence/edit';
import { flatten, outline, sizeProblem } from '../../shared/sequence/outline';
import type { Equipment } from '../../shared/sequence/equipment';
import { hasForeignNames, withRenames } from '../../shared/sequence/rename';
import { sequenceSchema, type Sequence } from '../../shared/sequence/sequence';
import type { StepProblem } from '../../shared/sequence/state';
import { withUnits } from '../../shared/sequence/units';
import { api, events } from '../api';
import { attempt, showError } from '../notices';

const DRAFT_KEY = 'sequence-draft';
const MOST_UNDO_STEPS = 200;

export const EMPTY_SEQUENCE: Sequence = {
  format: 'benchline-sequence',
  version: 1,
  name: 'New sequence',
  steps: [],
};

interface SequencesState {
  sequence: Sequence;
  past: Sequence[];
  future: Sequence[];
  /** Which field changed last. Typing on in it adds no further undo steps. */
  typingIn?: string;
  equipment: Equipment;
  problems: StepProblem[];
  /** What is to take the keyboard focus, after a step has been added, moved or deleted. */
  focus?: { number: string; control: string };
  dragged?: string;
  /** A sequence that has just been loaded is `due` to have its names compared with the bench's. */
  matching?: 'due' | 'open';
  progress?: SequenceProgress;
}

function savedDraft(): Sequence {
  try {
    return sequenceSchema.parse(JSON.parse(localStorage.getItem(DRAFT_KEY) ?? ''));
  } catch {
    return EMPTY_SEQUENCE;
  }
}

export const useSequences = create<SequencesState>(() => ({
  sequence: savedDraft(),
  past: [],
  future: [],
  equipment: { inputs: [], outputs: [], axes: [] },
  problems: [],
}));

const { getState, setState } = useSequences;

export function isRunning({ progress }: SequencesState): boolean {
  return progress !== undefined && progress.phase !== 'ended';
}

export function edit(sequence: Sequence, typingIn?: string): void {
  const state = getState();
  if (isRunning(state)) return showError('A sequence is running. Wait for it to end, or abort it.');
  const problem = sizeProblem(sequence.steps);
  if (problem) return showError(problem, 'The sequence is too large');
  const typingOn = typingIn !== undefined && typingIn === state.typingIn;
  const past = typingOn ? state.past : [...state.past, state.sequence].slice(-MOST_UNDO_STEPS);
  // Steps may have new numbers now, so problems would show on the wrong ones until the next check.
  setState({ sequence, past, future: [], typingIn, problems: typingIn ? state.problems : [] });
}

/** `control` is the one in the inserted step that then takes the focus. */
export function editSteps(
  change: Change,
  { typingIn, control }: { typingIn?: string; control?: string } = {},
): void {
  const { sequence, equipment } = getState();
  const steps = changeSteps(sequence.steps, change);
  if (steps === sequence.steps) return;
  edit({ ...sequence, steps: withUnits(steps, equipment) }, typingIn);
  const inserted = flatten(outline(steps)).find(({ step }) => step === change.insert?.step);
  if (inserted && control) setState({ focus: { number: inserted.number, control } });
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = getState();
  const sequence = state[from].at(-1);
  if (!sequence || isRunning(state)) return;
  setState({
    sequence,
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], state.sequence],
    typingIn: undefined,
    problems: [],
  });
}

export const undo = (): void => travel('past', 'future');
export const redo = (): void => travel('future', 'past');

/** Puts another sequence in the editor. The last run's result goes, or it would be taken for this one's. */
export function load(sequence: Sequence): void {
  // A copy, so that loading the same template again is a change, and is checked.
  edit({ ...sequence });
  if (!isRunning(getState())) setState({ progress: undefined, matching: 'due' });
}

export async function recheck(): Promise<void> {
  const { sequence } = getState();
  const checked = await attempt(api.sequences.check(sequence));
  if (!checked || getState().sequence !== sequence) return;
  const steps = withUnits(sequence.steps, checked.equipment);
  setState(({ matching }) => ({
    ...checked,
    sequence: steps === sequence.steps ? sequence : { ...sequence, steps },
    matching: matching && hasForeignNames(steps, checked.equipment) ? 'open' : undefined,
  }));
}

useSequences.subscribe(({ sequence }, before) => {
  if (sequence === before.sequence) return;
  try {
    localStorage.setItem(DRAFT_KEY, JSON.stringify(sequence));
  } catch {
    // Too large to keep, as with a long focus map. An older draft must not come back in its place.
    localStorage.removeItem(DRAFT_KEY);
  }
});

/** The steps on the screen must be the ones that run, also after the window has been reloaded. */
async function adoptRunning(): Promise<void> {
  const current = await attempt(api.sequences.current());
  if (current) setState(({ progress = current.progress }) => ({ sequence: current.sequence, progress }));
}

events.bench.renamed((renames) => {
  const renamed = (sequence: Sequence): Sequence => ({
    ...sequence,
    steps: withRenames(sequence.steps, renames),
  });
  setState(({ sequence, past, future }) => ({
    sequence: renamed(sequence),
    past: past.map(renamed),
    future: future.map(renamed),
  }));
});

events.sequences.progress((progress) => {
  const before = getState().progress;
  setState({ progress });
  if (progress.runId !== before?.runId) void adoptRunning();
});
void adoptRunning();
