import type { ReactElement } from 'react';
import { unitLabel } from '../../../shared/motion/units';
import { settingOf, sweepTargets } from '../../../shared/sequence/new-step';
import { named, type BenchParts } from '../../../shared/sequence/parts';
import { MOST_SWEEP_POINTS, type StepOf } from '../../../shared/sequence/sequence';
import { withUnit } from '../../../shared/sequence/words';
import { NumberField } from '../../components/NumberField';
import { Choice, NUMBER_LOOK, PartChoice, PartsChoice, Word, type FieldsProps } from './controls';

function axisUnit({ axes }: BenchParts, name: string | undefined): string | undefined {
  const unit = named(axes, name)?.description?.unit;
  return unit && unitLabel(unit);
}

export function SetFields({ step, parts, label, change }: FieldsProps<'set'>): ReactElement {
  const choose = (output: BenchParts['outputs'][number]): void =>
    change(
      output.kind === 'relay' && typeof step.value === 'boolean'
        ? { output: output.name }
        : settingOf(output),
    );
  const output = named(parts.outputs, step.output);
  return (
    <>
      <PartChoice label={label('Output')} value={step.output} parts={parts.outputs} onChange={choose} />
      <Word>to</Word>
      {(output ? output.kind === 'relay' : typeof step.value === 'boolean') ? (
        <Choice
          label={label('State')}
          value={step.value === true ? 'on' : step.value === false ? 'off' : String(step.value)}
          options={[
            ['on', 'on'],
            ['off', 'off'],
          ]}
          onChange={(state) => change({ value: state === 'on' })}
        />
      ) : (
        <NumberField
          {...NUMBER_LOOK}
          aria-label={label('Value')}
          unit={output?.unit}
          value={typeof step.value === 'number' ? step.value : undefined}
          onChange={(value: number) => change({ value })}
        />
      )}
    </>
  );
}

export function SweepFields({ step, parts, label, change }: FieldsProps<'sweep'>): ReactElement {
  const keyOf = ({ axis, output }: Partial<StepOf<'sweep'>>): string =>
    axis === undefined ? `output ${output}` : `axis ${axis}`;
  const targets = sweepTargets(parts);
  const unit = step.axis === undefined ? named(parts.outputs, step.output)?.unit : axisUnit(parts, step.axis);
  const spacing = Math.abs(step.to - step.from) / (step.points - 1);
  return (
    <>
      <Choice
        label={label('Axis or output')}
        value={keyOf(step)}
        options={targets.map((target) => [keyOf(target), target.axis ?? target.output ?? ''] as const)}
        onChange={(key) => change({ ...targets.find((target) => keyOf(target) === key) })}
      />
      <NumberField
        {...NUMBER_LOOK}
        aria-label={label('From')}
        unit={unit}
        value={step.from}
        onChange={(from: number) => change({ from })}
      />
      <Word>to</Word>
      <NumberField
        {...NUMBER_LOOK}
        aria-label={label('To')}
        unit={unit}
        value={step.to}
        onChange={(to: number) => change({ to })}
      />
      <NumberField
        {...NUMBER_LOOK}
        w={110}
        aria-label={label('Points')}
        unit="points"
        integer
        min={2}
        max={MOST_SWEEP_POINTS}
        value={step.points}
        onChange={(points: number) => change({ points })}
      />
      <Word>{withUnit(Number(spacing.toPrecision(4)), unit)} apart</Word>
    </>
  );
}

export function MoveFields({ step, parts, label, change }: FieldsProps<'move'>): ReactElement {
  return (
    <>
      <PartChoice
        label={label('Axis')}
        value={step.axis}
        parts={parts.axes}
        onChange={({ name }) => change({ axis: name })}
      />
      <Choice
        label={label('To or by')}
        value={step.relative ? 'by' : 'to'}
        options={[
          ['to', 'to'],
          ['by', 'by'],
        ]}
        onChange={(how) => change({ relative: how === 'by' || undefined })}
      />
      <NumberField
        {...NUMBER_LOOK}
        w={110}
        aria-label={label(step.relative ? 'Distance' : 'Position')}
        unit={axisUnit(parts, step.axis)}
        value={step.position}
        onChange={(position: number) => change({ position })}
      />
    </>
  );
}

export function HomeFields({ step, parts, label, change }: FieldsProps<'home'>): ReactElement {
  return (
    <PartsChoice
      label={label('Axes')}
      value={step.axes}
      parts={parts.axes}
      onChange={(axes) => change({ axes })}
    />
  );
}
