import type { Step } from './step';

const MOST_STEPS = 2000;
const MOST_LEVELS = 10;

export type BranchName = 'steps' | 'then' | 'else';

/** A place in a list of steps: before the one at `index`. The top level's parent is ''. */
export interface Slot {
  parent: string;
  branch: BranchName;
  index: number;
}

/** A step with its number, such as "2.1", by which messages and the screen know it. */
export interface StepNode {
  step: Step;
  number: string;
  slot: Slot;
  /** An `if` has two, and its `else` goes on counting where its `then` ends. */
  branches: { name: BranchName; nodes: StepNode[] }[];
}

function branchesOf(step: Step): [BranchName, Step[]][] {
  if (step.step === 'if')
    return [
      ['then', step.then],
      ['else', step.else ?? []],
    ];
  return 'steps' in step ? [['steps', step.steps]] : [];
}

export function outline(
  steps: readonly Step[],
  parent = '',
  branch: BranchName = 'steps',
  before = 0,
): StepNode[] {
  return steps.map((step, index) => {
    const number = `${parent && `${parent}.`}${before + index + 1}`;
    const branches = branchesOf(step).map(([name, inner]) => ({
      name,
      nodes: outline(inner, number, name, step.step === 'if' && name === 'else' ? step.then.length : 0),
    }));
    return { step, number, slot: { parent, branch, index }, branches };
  });
}

export function innerNodes(node: StepNode, branch: BranchName = 'steps'): StepNode[] {
  return node.branches.find(({ name }) => name === branch)?.nodes ?? [];
}

/** Every step at every level, from top to bottom. */
export function flatten(nodes: readonly StepNode[]): StepNode[] {
  return nodes.flatMap((node) => [node, ...node.branches.flatMap((branch) => flatten(branch.nodes))]);
}

export function allSteps(steps: readonly Step[]): Step[] {
  return flatten(outline(steps)).map(({ step }) => step);
}

/** Changes every step at every level. Whatever `change` leaves as it is stays the same object. */
export function mapSteps(steps: Step[], change: (step: Step) => Step): Step[] {
  const mapped = steps.map((step) =>
    branchesOf(step).reduce((outer, [name, inner]) => {
      const changed = mapSteps(inner, change);
      return changed === inner ? outer : { ...outer, [name]: changed };
    }, change(step)),
  );
  return mapped.every((step, index) => step === steps[index]) ? steps : mapped;
}

export function isWithin(number: string, outer: string): boolean {
  return number === outer || number.startsWith(`${outer}.`);
}

export function sizeProblem(steps: readonly Step[]): string | undefined {
  const nodes = flatten(outline(steps));
  if (nodes.length > MOST_STEPS) {
    return `It has ${nodes.length} steps, and the limit is ${MOST_STEPS}. Use a repeat or a sweep for steps that recur.`;
  }
  const deep = nodes.find(({ number }) => number.split('.').length > MOST_LEVELS);
  return deep && `Step ${deep.number} is nested more than ${MOST_LEVELS} levels deep. Move it outwards.`;
}
