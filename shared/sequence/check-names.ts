import { Formula } from '../formula/evaluate';
import { formulaProblem, problemWords } from '../formula/parse';
import { formulasOf, namesOf } from './amounts';
import { keptBefore, keptBy, keptIn, type Kept } from './kept';
import { allSteps, flatten, outline } from './outline';
import { named, type Equipment } from './equipment';
import type { Source } from './scope';
import type { StepProblem } from './state';
import type { Step, StepFormula } from './step';
import { checkUnit } from './units';
import { columnUses, usesOf } from './uses';

function formulaError(
  { formula }: StepFormula,
  names: readonly string[],
): Pick<StepProblem, 'message' | 'inFormula'>[] {
  const problem = formulaProblem(formula, { names, overTime: false });
  if (problem)
    return [
      formula.trim() ? { message: problemWords(problem), inFormula: true } : { message: problem.message },
    ];
  const parsed = new Formula(formula);
  const result = parsed.evaluate(() => undefined);
  return parsed.names.length === 0 && result.value === null
    ? [{ message: `The formula has no value: ${result.reason}.` }]
    : [];
}

function keptErrors(
  own: Kept | undefined,
  all: readonly Kept[],
  { inputs, outputs, axes }: Equipment,
): string[] {
  if (!own) return [];
  if (named([...inputs, ...outputs, ...axes], own.name))
    return [`The bench has something named "${own.name}" too. Choose another name.`];
  const first = named(all, own.name) ?? own;
  return first.kind === own.kind && (first.unit === own.unit || own.unit === '')
    ? []
    : [`An earlier step keeps "${own.name}" with another unit or as another kind. Choose another name.`];
}

/** Checks with one name share their columns, and so their unit. */
function checkNameErrors(step: Step, all: readonly Step[], sources: readonly Source[]): string[] {
  if (step.step !== 'check' || step.name === undefined) return [];
  const first = all.find((other) => other.step === 'check' && other.name === step.name);
  if (first?.step !== 'check' || checkUnit(first, sources) === checkUnit(step, sources)) return [];
  return [`An earlier check is named "${step.name}" too, and has another unit. Choose another name.`];
}

/** Mistakes in formulas, and names that could mean two things or that have no value yet when they are used. */
export function nameProblems(
  steps: readonly Step[],
  equipment: Equipment,
  sources: readonly Source[],
): StepProblem[] {
  const [nodes, all] = [outline(steps), allSteps(steps)];
  const [kept, before, driven] = [keptIn(steps), keptBefore(nodes), columnUses(steps)];
  const names = sources.map(({ name }) => name);
  const meanings = (name: string): number =>
    [named(equipment.inputs, name), driven.outputs.includes(name), driven.axes.includes(name)].filter(Boolean)
      .length;
  return flatten(nodes).flatMap(({ step, number }) => {
    const formulas = formulasOf(step);
    const inFormulas = namesOf(...formulas);
    const early = [...inFormulas, ...usesOf(step).inputs].filter(
      (name) => named(kept, name)?.kind === 'number' && !before.get(number)?.includes(name),
    );
    const messages = [
      ...early.map((name) => `"${name}" may have no value yet at this step. Remember it further up.`),
      ...inFormulas
        .filter((name) => meanings(name) > 1)
        .map((name) => `Two things on the bench are named "${name}". Rename one.`),
      ...keptErrors(keptBy(step), kept, equipment),
      ...checkNameErrors(step, all, sources),
    ];
    return [
      ...formulas.flatMap((formula) => formulaError(formula, names)),
      ...[...new Set(messages)].map((message) => ({ message })),
    ].map((problem): StepProblem => ({ number, level: 'error', ...problem }));
  });
}
