import { pathProblems, type ScanAxes } from './check-path';
import { nameProblems } from './check-names';
import { partProblems } from './check-parts';
import { rangeWarnings, stepErrors } from './check-step';
import { flatten, outline, type StepNode } from './outline';
import type { Equipment } from './equipment';
import { sourcesOf } from './scope';
import type { StepProblem } from './state';
import type { Step } from './step';
import { unitProblems, unitWarnings } from './units';
import { usesOf } from './uses';

const error = (number: string, message: string): StepProblem => ({ number, level: 'error', message });
const warning = (number: string, message: string): StepProblem => ({ number, level: 'warning', message });

function unsafeOutputs(all: readonly StepNode[], { outputs }: Equipment): StepProblem[] {
  return outputs.flatMap(({ name, safe }) => {
    const first = safe === undefined && all.find(({ step }) => usesOf(step).outputs.includes(name));
    const message = `"${name}" has no safe state, so it stays as it is when the sequence ends. Give it one on the Devices screen.`;
    return first ? [warning(first.number, message)] : [];
  });
}

function idleSteps(nodes: readonly StepNode[]): StepProblem[] {
  return nodes.flatMap(({ step, number, branches }, index) => {
    const found = branches.flatMap((branch) => idleSteps(branch.nodes));
    const before = nodes[index - 1]?.step;
    if (before?.step === 'repeat' && before.forever && !before.steps.some(({ step }) => step === 'part')) {
      found.push(warning(number, 'This step is never reached: the repeat above it goes on for ever.'));
    }
    if (step.step === 'if' && branches.every((branch) => branch.nodes.length === 0)) {
      found.push(warning(number, 'Nothing happens either way. Add a step under Then or Otherwise.'));
    }
    return found;
  });
}

/** Everything that can be known before the first step runs, from the top of the sequence down. */
export function sequenceProblems(
  steps: readonly Step[],
  equipment: Equipment,
  scanAxes: ScanAxes = new Map(),
): StepProblem[] {
  if (steps.length === 0) return [error('', 'The sequence has no steps. Add one.')];
  const nodes = outline(steps);
  const all = flatten(nodes);
  const sources = sourcesOf(steps, equipment);
  return [
    ...all.flatMap(({ step, number }) => [
      ...stepErrors(step, equipment, sources).map((message) => error(number, message)),
      ...unitProblems(step, equipment, sources).map((problem): StepProblem => ({
        number,
        level: 'error',
        ...problem,
      })),
      ...[...rangeWarnings(step, sources), ...unitWarnings(step, equipment, sources)].map((message) =>
        warning(number, message),
      ),
    ]),
    ...nameProblems(steps, equipment, sources),
    ...partProblems(all),
    ...equipment.axes.flatMap(({ description, position }) =>
      description ? pathProblems(nodes, description, position, scanAxes) : [],
    ),
    ...unsafeOutputs(all, equipment),
    ...idleSteps(nodes),
  ].sort((a, b) => a.number.localeCompare(b.number, 'en', { numeric: true }));
}
