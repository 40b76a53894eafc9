import { uniqueNames } from '../../shared/bench/names';
import type { RunChannel, RunLayout } from '../../shared/runs/records';
import { keptIn } from '../../shared/sequence/kept';
import { allSteps } from '../../shared/sequence/outline';
import type { Equipment } from '../../shared/sequence/equipment';
import { axisUnit, sourcesOf } from '../../shared/sequence/scope';
import type { Sequence } from '../../shared/sequence/sequence';
import type { Step } from '../../shared/sequence/step';
import { checkUnit } from '../../shared/sequence/units';
import { columnUses } from '../../shared/sequence/uses';
import type { Bench } from '../bench/bench';
import { inputChannels } from '../runs/input-channels';

/** A column that says where an axis or an analog output stood when a reading was taken. */
export interface Setting extends RunChannel {
  of: { axis?: string; output?: string };
  read(signal: AbortSignal): Promise<number>;
}

export interface SequenceColumns {
  settings: Setting[];
  /** The inputs that have a column. */
  inputs: string[];
  layout: RunLayout;
}

function settingsOf(bench: Bench, steps: readonly Step[], equipment: Equipment): Setting[] {
  const uses = columnUses(steps);
  const unique = uniqueNames([...uses.inputs, ...keptIn(steps).map(({ name }) => name)]);
  const axes = equipment.axes
    .filter(({ name }) => uses.axes.includes(name))
    .map(({ name }): Setting => ({
      name: unique(name),
      unit: axisUnit(equipment, name) ?? '',
      of: { axis: name },
      read: (signal) => bench.axes.get(name).position({ signal }),
    }));
  const outputs = equipment.outputs
    .filter(({ name, kind }) => kind === 'analog' && uses.outputs.includes(name))
    .map(({ name, unit = '' }): Setting => ({
      name: unique(name),
      unit,
      of: { output: name },
      async read() {
        const { value, problem = 'its value is not known' } =
          bench.io.outputs().find((output) => output.name === name) ?? {};
        if (typeof value !== 'number') throw new Error(problem);
        return value;
      },
    }));
  return [...axes, ...outputs];
}

/** Of the innermost sweep that measures something. */
function sweptColumns(steps: readonly Step[], settings: Setting[], measured: string[]): RunLayout['xy'] {
  const sweeps = allSteps(steps).flatMap((step) => {
    if (step.step !== 'sweep') return [];
    const x = settings.find(({ of }) => of.axis === step.axis && of.output === step.output)?.name;
    const inside = [...columnUses(step.steps).inputs, ...keptIn(step.steps).map(({ name }) => name)];
    const y = measured.filter((name) => inside.includes(name));
    return x !== undefined && y.length > 0 ? { x, y } : [];
  });
  return sweeps.at(-1);
}

export function sequenceColumns(bench: Bench, sequence: Sequence, equipment: Equipment): SequenceColumns {
  const { steps } = sequence;
  const [all, kept, sources] = [allSteps(steps), keptIn(steps), sourcesOf(steps, equipment)];
  const { inputs } = columnUses(steps);
  const settings = settingsOf(bench, steps, equipment);
  const numbers = kept.filter(({ kind }) => kind === 'number').map(({ name, unit }) => ({ name, unit }));
  const labels = kept.filter(({ kind }) => kind === 'text').map(({ name }) => name);
  const checks = new Map(
    all.flatMap((step) =>
      step.step === 'check' && step.name
        ? [[step.name, { name: step.name, unit: checkUnit(step, sources) }]]
        : [],
    ),
  );
  const layout: RunLayout = {
    channels: [
      ...settings.map(({ name, unit }) => ({ name, unit })),
      ...inputChannels(bench.io, inputs),
      ...numbers,
    ],
    labels: labels.length > 0 ? labels : undefined,
    parts: all.some(({ step }) => step === 'part') || undefined,
    checks: checks.size > 0 ? [...checks.values()] : undefined,
    xy: sweptColumns(steps, settings, [...inputs, ...numbers.map(({ name }) => name)]),
    recipe: sequence,
  };
  return { settings, inputs, layout };
}
