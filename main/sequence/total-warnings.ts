import { hasRate, hasTotal } from '../../shared/bench/computed-config';
import type { BenchConfig } from '../../shared/bench/config';
import { namesIn } from '../../shared/formula/names';
import { formulasOf, namesOf } from '../../shared/sequence/amounts';
import { keptIn } from '../../shared/sequence/kept';
import { flatten, outline } from '../../shared/sequence/outline';
import { named } from '../../shared/sequence/equipment';
import type { StepProblem } from '../../shared/sequence/state';
import type { Step } from '../../shared/sequence/step';
import { usesOf } from '../../shared/sequence/uses';

/** A counter, a running total, or what is worked out from one other than as a rate. */
function addsUp(config: BenchConfig, name: string): boolean {
  const computed = named(config.computed ?? [], name);
  if (!computed) return named(config.inputs, name)?.kind === 'counter';
  if (hasTotal(computed)) return true;
  return !hasRate(computed) && namesIn(computed.formula).some((source) => addsUp(config, source));
}

/** A total goes on across parts and runs, so a step that judges it by itself could pass on what came before. */
export function totalWarnings(steps: readonly Step[], config: BenchConfig): StepProblem[] {
  const kept = keptIn(steps);
  return flatten(outline(steps)).flatMap(({ step, number }): StepProblem[] => {
    if (step.step !== 'check' && step.step !== 'wait-until') return [];
    const names = [...usesOf(step).inputs, ...namesOf(...formulasOf(step))];
    const total = names.find((name) => addsUp(config, name));
    if (total === undefined || names.some((name) => named(kept, name))) return [];
    const message = `"${total}" does not start from 0 with a run or a part. To judge only what this test adds, remember it at the start and use the difference.`;
    return [{ number, level: 'warning', message }];
  });
}
