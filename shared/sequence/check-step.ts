import { formatNumber } from '../numbers';
import { named, type BenchParts } from './parts';
import type { Condition, Step, StepOf } from './sequence';
import { withUnit } from './words';

type Found = (string | false | undefined)[];

function unknown(
  kind: 'input' | 'output' | 'axis',
  name: string,
  parts: readonly { name: string }[],
): string | false {
  if (named(parts, name)) return false;
  const names = parts
    .slice(0, 12)
    .map((part) => `"${part.name}"`)
    .join(', ');
  const remedy = names
    ? `Choose one of ${names}${parts.length > 12 ? ', …' : '.'}`
    : 'Add one on the Devices screen.';
  return `This bench has no ${kind} "${name}". ${remedy}`;
}

function checkAxis(name: string, { axes }: BenchParts): Found {
  const axis = named(axes, name);
  if (!axis) return [unknown('axis', name, axes)];
  if (!axis.description) return [axis.problem ?? `"${name}" has not answered. Check its cable and power.`];
  return [axis.description.parked && `"${name}" is parked. Unpark it on the Motion screen.`];
}

function checkCondition({ channel, is, value }: Condition, { inputs }: BenchParts): Found {
  const input = named(inputs, channel);
  if (!input) return [unknown('input', channel, inputs)];
  if (is === 'above' || is === 'below')
    return [value === undefined && `Give the value that "${channel}" must be ${is}.`];
  return [
    input.kind !== 'digital' &&
      `"${channel}" is not a digital input, so it is never ${is}. Use above or below.`,
    value !== undefined && `"${is}" takes no value. Remove it, or use above or below.`,
  ];
}

function checkOutput(name: string, values: readonly (boolean | number)[], { outputs }: BenchParts): Found {
  const output = named(outputs, name);
  if (!output) return [unknown('output', name, outputs)];
  const [low, high] = output.range ?? [-Infinity, Infinity];
  return values.map((value) => {
    if (output.kind === 'relay')
      return typeof value === 'number' && `"${name}" is a relay: it can only be on or off.`;
    if (typeof value === 'boolean') return `"${name}" is an analog output: give it a number.`;
    const range = `${formatNumber(low)} to ${withUnit(high, output.unit)}`;
    return (
      (value < low || value > high) &&
      `"${name}" cannot be set to ${withUnit(value, output.unit)}: its range is ${range}.`
    );
  });
}

function checkSweep({ axis, output, from, to }: StepOf<'sweep'>, parts: BenchParts): Found {
  if (axis !== undefined && output === undefined) return checkAxis(axis, parts);
  if (output !== undefined && axis === undefined) return checkOutput(output, [from, to], parts);
  return ['A sweep takes either an "axis" or an "output".'];
}

function findProblems(step: Step, parts: BenchParts): Found {
  switch (step.step) {
    case 'read':
      return [
        step.channels.length === 0 && 'Choose at least one channel.',
        ...step.channels.map((name) => unknown('input', name, parts.inputs)),
      ];
    case 'set':
      return checkOutput(step.output, [step.value], parts);
    case 'wait-until':
    case 'if':
      return checkCondition(step, parts);
    case 'repeat':
      return [
        [step.times, step.seconds, step.forever].filter((given) => given !== undefined).length !== 1 &&
          'A repeat takes exactly one of "times", "seconds" and "forever".',
        step.steps.length === 0 && 'There is nothing to repeat. Add a step inside it.',
      ];
    case 'sweep':
      return checkSweep(step, parts);
    case 'move':
      return checkAxis(step.axis, parts);
    case 'home':
      return [
        step.axes.length === 0 && 'Choose at least one axis.',
        ...step.axes.flatMap((name) => checkAxis(name, parts)),
      ];
    case 'ask':
      return [step.message.trim() === '' && 'Type what the operator is to do.'];
    case 'check':
      return [
        unknown('input', step.channel, parts.inputs),
        step.low === undefined && step.high === undefined && 'Give a lower limit, an upper limit or both.',
        (step.low ?? -Infinity) > (step.high ?? Infinity) &&
          'The lower limit is above the upper one. Swap them.',
      ];
    case 'wait':
    case 'scan':
      return [];
  }
}

/** What is wrong with one step on this bench, whatever comes before it. A scan's plan is checked by its planner. */
export function stepErrors(step: Step, parts: BenchParts): string[] {
  return [...new Set(findProblems(step, parts).filter((found) => typeof found === 'string'))];
}
