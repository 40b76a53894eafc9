import { uniqueNames } from '../bench/names';
import { bracketed } from '../formula/names';
import { PRESETS } from '../scan/presets';
import { keptIn } from './kept';
import { allSteps } from './outline';
import { named, type Equipment } from './equipment';
import type { Condition, Step, StepKind, StepOf } from './step';
import { usesOf } from './uses';

type Input = Equipment['inputs'][number];
type Output = Equipment['outputs'][number];

export function conditionOn({ name, kind }: Pick<Input, 'name' | 'kind'>, earlier?: Condition): Condition {
  if (kind === 'digital')
    return { channel: name, is: earlier?.is === 'off' ? 'off' : 'on', value: undefined, unit: undefined };
  return {
    channel: name,
    is: earlier?.is === 'below' ? 'below' : 'above',
    value: earlier?.value ?? 0,
    unit: undefined,
  };
}

/** An analog output starts at its safe value, so that a step which is not yet filled in does no harm. */
export function settingOf({ name, kind, safe, range }: Output): Omit<StepOf<'set'>, 'step'> {
  const resting = typeof safe === 'number' ? safe : Math.max(0, range?.[0] ?? 0);
  return { output: name, value: kind === 'relay' ? true : resting, unit: undefined };
}

function restingPlace({ position = 0, description }: Equipment['axes'][number]): number {
  return description?.homed ? Number(position.toFixed(3)) : Math.max(0, description?.allowed[0] ?? 0);
}

/** What can be swept, each from and to where it rests. */
export function sweepTargets({
  axes,
  outputs,
}: Equipment): Pick<StepOf<'sweep'>, 'axis' | 'output' | 'from' | 'to'>[] {
  const still = (value: number): { from: number; to: number } => ({ from: value, to: value });
  return [
    ...axes.map((axis) => ({ axis: axis.name, output: undefined, ...still(restingPlace(axis)) })),
    ...outputs
      .filter(({ kind }) => kind === 'analog')
      .map((output) => ({ axis: undefined, output: output.name, ...still(Number(settingOf(output).value)) })),
  ];
}

/** A name for a remembered value that nothing else has. */
export function freeName(name: string, { inputs, outputs, axes }: Equipment, steps: readonly Step[]): string {
  return uniqueNames([...inputs, ...outputs, ...axes, ...keptIn(steps)].map((taken) => taken.name))(name);
}

/** Undefined when the bench has nothing that could do it. It takes up the input that `steps` used last. */
export function newStep(kind: StepKind, equipment: Equipment, steps: readonly Step[] = []): Step | undefined {
  const channel = allSteps(steps)
    .flatMap((step) => usesOf(step).inputs)
    .filter((name) => named(equipment.inputs, name))
    .at(-1);
  const input = named(equipment.inputs, channel) ?? equipment.inputs[0];
  const [[output], [axis], [sweep], [protocol]] = [
    equipment.outputs,
    equipment.axes,
    sweepTargets(equipment),
    PRESETS,
  ];
  switch (kind) {
    case 'read':
      return input && { step: kind, channels: [] };
    case 'set':
      return output && { step: kind, ...settingOf(output) };
    case 'wait':
      return { step: kind, seconds: 1 };
    case 'wait-until':
      return input && { step: kind, ...conditionOn(input), timeoutS: 60 };
    case 'if':
      return input && { step: kind, ...conditionOn(input), then: [], else: [] };
    case 'repeat':
      return { step: kind, times: 10, steps: [] };
    case 'sweep':
      return sweep && { step: kind, ...sweep, points: 11, steps: [] };
    case 'move':
      return axis && { step: kind, axis: axis.name, position: restingPlace(axis) };
    case 'home':
      return axis && { step: kind, axes: [] };
    case 'scan':
      return axis && protocol && { step: kind, protocol };
    case 'ask':
      return { step: kind, message: '' };
    case 'remember':
      return {
        step: kind,
        name: freeName('start', equipment, steps),
        value: { formula: input ? bracketed(input.name) : '0' },
      };
    case 'part':
      return { step: kind, steps: [] };
    case 'check':
      return input && { step: kind, channel: input.name };
    default:
      return kind satisfies never;
  }
}
