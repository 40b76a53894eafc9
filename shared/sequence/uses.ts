import { formulasOf, namesOf } from './amounts';
import { keptIn } from './kept';
import { allSteps } from './outline';
import type { Step } from './step';

export interface Uses {
  inputs: string[];
  outputs: string[];
  axes: string[];
}

/** What one step's fields name. Its formulas, the steps inside it and a scan's protocol are not looked into. */
export function usesOf(step: Step): Uses {
  const one = (name: string | undefined): string[] => (name === undefined ? [] : [name]);
  return {
    inputs: 'channels' in step ? step.channels : one('channel' in step ? step.channel : undefined),
    outputs: one('output' in step ? step.output : undefined),
    axes: 'axes' in step ? step.axes : one('axis' in step ? step.axis : undefined),
  };
}

export function allUses(uses: readonly Partial<Uses>[]): Uses {
  const all = (key: keyof Uses): string[] => [...new Set(uses.flatMap((use) => use[key] ?? []))];
  return { inputs: all('inputs'), outputs: all('outputs'), axes: all('axes') };
}

/**
 * What these steps read, set and move, scans and homing aside: each has a column in the run. A name in a formula is
 * a kept value, or else an output or axis that the steps drive, or else an input.
 */
export function columnUses(steps: readonly Step[]): Uses {
  const all = allSteps(steps).filter(({ step }) => step !== 'home');
  const { outputs, axes } = allUses(all.map(usesOf));
  const driven = new Set([...outputs, ...axes]);
  const kept = new Set(keptIn(steps).map(({ name }) => name));
  const inputs = all.flatMap((step) => [
    ...usesOf(step).inputs,
    ...namesOf(...formulasOf(step)).filter((name) => !driven.has(name)),
  ]);
  return allUses([{ inputs: inputs.filter((name) => !kept.has(name)), outputs, axes }]);
}
