import { flatten, innerNodes, isWithin, type StepNode } from './outline';
import type { StepProblem } from './state';
import type { Step } from './step';

function leavesPart(step: Step): boolean {
  return (
    (step.step === 'check' && step.onFail === 'next-part') ||
    (step.step === 'wait-until' && step.onTimeout === 'next-part')
  );
}

/** What would leave a part without a verdict, or a step without its part. `all` is every step, flattened. */
export function partProblems(all: readonly StepNode[]): StepProblem[] {
  const parts = all.filter(({ step }) => step.step === 'part');
  return all.flatMap((node) => {
    const { step, number } = node;
    const inPart = parts.some((part) => part !== node && isWithin(number, part.number));
    const isPart = step.step === 'part';
    const messages = [
      isPart && inPart && 'A part cannot be tested inside another. Move this step outwards.',
      isPart &&
        !flatten(innerNodes(node)).some((inner) => inner.step.step === 'check') &&
        'A part gets its verdict from its checks. Add a Check limits step inside it.',
      leavesPart(step) &&
        !inPart &&
        'This step is not inside Test a part, so there is no part to fail. Choose what else is to happen.',
    ];
    return messages.flatMap((message): StepProblem[] =>
      message ? [{ number, level: 'error', message }] : [],
    );
  });
}
