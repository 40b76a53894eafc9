import { allSteps, innerNodes, type StepNode } from './outline';
import type { Step } from './step';

/** A value that a Remember step works out, or that an Ask step is told. */
export interface Kept {
  name: string;
  kind: 'number' | 'text';
  unit: string;
}

export function keptBy(step: Step): Kept | undefined {
  if (step.step === 'remember') return { name: step.name, kind: 'number', unit: step.unit ?? '' };
  if (step.step !== 'ask' || !step.for || step.name === undefined) return undefined;
  return { name: step.name, kind: step.for, unit: step.unit ?? '' };
}

/** Each name once, as the first step that keeps it has it. */
export function keptIn(steps: readonly Step[]): Kept[] {
  const all = allSteps(steps).flatMap((step) => keptBy(step) ?? []);
  return all.filter(({ name }, index) => all.findIndex((kept) => kept.name === name) === index);
}

/**
 * For each step's number, the names that have been kept on every way that leads to it. What a part keeps ends with
 * it, so that no part is judged by another's values.
 */
export function keptBefore(nodes: readonly StepNode[]): Map<string, readonly string[]> {
  const before = new Map<string, readonly string[]>();
  const follow = (list: readonly StepNode[], known: readonly string[]): readonly string[] =>
    list.reduce((names, node) => {
      before.set(node.number, names);
      const kept = keptBy(node.step);
      if (kept) return names.includes(kept.name) ? names : [...names, kept.name];
      if (node.step.step === 'if') {
        const otherwise = follow(innerNodes(node, 'else'), names);
        return follow(innerNodes(node, 'then'), names).filter((name) => otherwise.includes(name));
      }
      const after = follow(innerNodes(node), names);
      return node.step.step === 'part' ? names : after;
    }, known);
  follow(nodes, []);
  return before;
}
