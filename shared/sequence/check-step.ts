import { formatNumber, withUnit } from '../numbers';
import { boundsProblem, constantOf, namesOf, type Bounded } from './amounts';
import { named, type Equipment } from './equipment';
import { channelsIn, type Source } from './scope';
import type { Amount, Condition, Step, StepOf } from './step';
import { limitWords } from './words';

type Found = (string | false | undefined)[];

function unknown(
  kind: 'input' | 'output' | 'axis',
  name: string,
  items: readonly { name: string }[],
): string | false {
  if (named(items, name)) return false;
  const names = items
    .slice(0, 12)
    .map((item) => `"${item.name}"`)
    .join(', ');
  const remedy = names
    ? `Choose one of ${names}${items.length > 12 ? ', …' : '.'}`
    : 'Add one on the Devices screen.';
  return `This bench has no ${kind} "${name}". ${remedy}`;
}

function checkAxis(name: string, { axes }: Equipment): Found {
  const axis = named(axes, name);
  if (!axis) return [unknown('axis', name, axes)];
  if (!axis.description) return [axis.problem ?? `"${name}" has not answered. Check its cable and power.`];
  return [axis.description.parked && `"${name}" is parked. Unpark it on the Motion screen.`];
}

function checkCondition(
  { channel, is, value }: Condition,
  inputs: readonly Pick<Source, 'name' | 'kind'>[],
): Found {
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

function checkOutput(name: string, values: readonly (boolean | Amount)[], { outputs }: Equipment): Found {
  const output = named(outputs, name);
  if (!output) return [unknown('output', name, outputs)];
  const [low, high] = output.range ?? [-Infinity, Infinity];
  return values.map((given) => {
    if (output.kind === 'relay')
      return typeof given !== 'boolean' && `"${name}" is a relay: it can only be on or off.`;
    if (typeof given === 'boolean') return `"${name}" is an analog output: give it a number.`;
    const value = constantOf(given);
    if (value === undefined) return false;
    const range = `${formatNumber(low)} to ${withUnit(high, output.unit)}`;
    return (
      (value < low || value > high) &&
      `"${name}" cannot be set to ${withUnit(value, output.unit)}: its range is ${range}.`
    );
  });
}

function checkSweep({ axis, output, from, to }: StepOf<'sweep'>, equipment: Equipment): Found {
  if (axis !== undefined && output === undefined) return checkAxis(axis, equipment);
  if (output !== undefined && axis === undefined) return checkOutput(output, [from, to], equipment);
  return ['A sweep takes either an "axis" or an "output".'];
}

function checkBounds(kind: Bounded, amount: Amount | undefined): string | undefined {
  const value = constantOf(amount);
  return value === undefined ? undefined : boundsProblem(kind, value);
}

function checkOrder({ low, high }: { low?: Amount; high?: Amount }): string | false {
  const swapped = (constantOf(low) ?? -Infinity) > (constantOf(high) ?? Infinity);
  return swapped && 'The lower limit is above the upper one. Swap them.';
}

function checkAsk(step: StepOf<'ask'>): Found {
  const aboutNumber = [step.unit, step.low, step.high].some((given) => given !== undefined);
  return [
    step.message.trim() === '' && 'Type what the operator is to do.',
    (step.for === undefined) !== (step.name === undefined) &&
      'An answer that is kept needs both "for" and "name".',
    aboutNumber && step.for !== 'number' && 'A unit and limits go with "for": "number".',
    checkOrder(step),
  ];
}

function findProblems(step: Step, equipment: Equipment, sources: readonly Source[]): Found {
  switch (step.step) {
    case 'read':
      return [
        step.channels.length === 0 && 'Choose at least one channel.',
        ...step.channels.map((name) => unknown('input', name, equipment.inputs)),
      ];
    case 'set':
      return checkOutput(step.output, [step.value], equipment);
    case 'wait-until':
      return [
        ...checkCondition(step, equipment.inputs),
        checkBounds('seconds', step.timeoutS),
        namesOf(step.value).includes(step.channel) &&
          `This compares "${step.channel}" with itself. For the value that it had at the start, add a Remember step.`,
      ];
    case 'if':
      return checkCondition(step, channelsIn(sources));
    case 'repeat':
      return [
        [step.times, step.seconds, step.forever].filter((given) => given !== undefined).length !== 1 &&
          'A repeat takes exactly one of "times", "seconds" and "forever".',
        step.steps.length === 0 && 'There is nothing to repeat. Add a step inside it.',
        checkBounds('times', step.times),
        checkBounds('seconds', step.seconds),
      ];
    case 'sweep':
      return [...checkSweep(step, equipment), checkBounds('points', step.points)];
    case 'move':
      return checkAxis(step.axis, equipment);
    case 'home':
      return [
        step.axes.length === 0 && 'Choose at least one axis.',
        ...step.axes.flatMap((name) => checkAxis(name, equipment)),
      ];
    case 'ask':
      return checkAsk(step);
    case 'check':
      return [
        (step.channel === undefined) === (step.value === undefined) &&
          'A check takes either a "channel" or a "value".',
        step.channel !== undefined && unknown('input', step.channel, channelsIn(sources)),
        step.low === undefined && step.high === undefined && 'Give a lower limit, an upper limit or both.',
        checkOrder(step),
      ];
    case 'wait':
      return [checkBounds('seconds', step.seconds)];
    case 'remember':
    case 'part':
    case 'scan':
      return [];
  }
}

/** What is wrong with one step on this bench, whatever comes before it. A scan's plan is checked by its planner. */
export function stepErrors(step: Step, equipment: Equipment, sources: readonly Source[]): string[] {
  return [...new Set(findProblems(step, equipment, sources).filter((found) => typeof found === 'string'))];
}

/** A limit that the input can never reach makes a check that cannot fail, or a wait that cannot end. */
export function rangeWarnings(step: Step, sources: readonly Source[]): string[] {
  if (step.step !== 'check' && step.step !== 'if' && step.step !== 'wait-until') return [];
  const { name, unit, range } = named(channelsIn(sources), step.channel) ?? {};
  if (!range || (step.unit ?? unit) !== unit) return [];
  const [low, high] = range;
  const beyond = (step.step === 'check' ? [step.low, step.high] : [step.value])
    .flatMap((limit) => constantOf(limit) ?? [])
    .filter((limit) => limit < low || limit > high);
  return [...new Set(beyond)].map(
    (limit) =>
      `${withUnit(limit, unit)} is beyond what "${name}" can read: ${limitWords({ low, high, unit })}.`,
  );
}
