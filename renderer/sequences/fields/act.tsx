import type { ReactElement } from 'react';
import { withUnit } from '../../../shared/numbers';
import { constantOf } from '../../../shared/sequence/amounts';
import { settingOf, sweepTargets } from '../../../shared/sequence/new-step';
import { named, type Equipment } from '../../../shared/sequence/equipment';
import { axisUnit } from '../../../shared/sequence/scope';
import { MOST_SWEEP_POINTS, type Amount, type StepOf } from '../../../shared/sequence/step';
import { AmountField } from './AmountField';
import { Choice, NameChoice, NamesChoice, Word, type FieldsProps } from './controls';

export function SetFields({ step, equipment, label, change }: FieldsProps<'set'>): ReactElement {
  const choose = (output: Equipment['outputs'][number]): void =>
    change(
      output.kind === 'relay' && typeof step.value === 'boolean'
        ? { output: output.name }
        : settingOf(output),
    );
  const output = named(equipment.outputs, step.output);
  return (
    <>
      <NameChoice label={label('Output')} value={step.output} items={equipment.outputs} onChange={choose} />
      <Word>to</Word>
      {(output ? output.kind === 'relay' : typeof step.value === 'boolean') ? (
        <Choice
          label={label('State')}
          value={
            typeof step.value === 'boolean'
              ? step.value
                ? 'on'
                : 'off'
              : String(constantOf(step.value) ?? 'a formula')
          }
          options={[
            ['on', 'on'],
            ['off', 'off'],
          ]}
          onChange={(state) => change({ value: state === 'on', unit: undefined })}
        />
      ) : (
        <AmountField
          label={label('Value')}
          unit={step.unit ?? output?.unit}
          value={typeof step.value === 'boolean' ? undefined : step.value}
          onChange={(value: Amount) => change({ value })}
        />
      )}
    </>
  );
}

export function SweepFields({ step, equipment, label, change }: FieldsProps<'sweep'>): ReactElement {
  const keyOf = ({ axis, output }: Partial<StepOf<'sweep'>>): string =>
    axis === undefined ? `output ${output}` : `axis ${axis}`;
  const targets = sweepTargets(equipment);
  const unit = step.unit ?? axisUnit(equipment, step.axis) ?? named(equipment.outputs, step.output)?.unit;
  const [from = NaN, to = NaN, points = NaN] = [step.from, step.to, step.points].map(constantOf);
  const spacing = Math.abs(to - from) / (points - 1);
  return (
    <>
      <Choice
        label={label('Axis or output')}
        value={keyOf(step)}
        options={targets.map((target) => [keyOf(target), target.axis ?? target.output ?? ''] as const)}
        onChange={(key) => change({ ...targets.find((target) => keyOf(target) === key), unit: undefined })}
      />
      <AmountField
        label={label('From')}
        unit={unit}
        value={step.from}
        onChange={(from: Amount) => change({ from })}
      />
      <Word>to</Word>
      <AmountField
        label={label('To')}
        unit={unit}
        value={step.to}
        onChange={(to: Amount) => change({ to })}
      />
      <AmountField
        w={110}
        label={label('Points')}
        unit="points"
        integer
        min={2}
        max={MOST_SWEEP_POINTS}
        value={step.points}
        onChange={(points: Amount) => change({ points })}
      />
      {Number.isFinite(spacing) && <Word>{withUnit(Number(spacing.toPrecision(4)), unit)} apart</Word>}
    </>
  );
}

export function MoveFields({ step, equipment, label, change }: FieldsProps<'move'>): ReactElement {
  return (
    <>
      <NameChoice
        label={label('Axis')}
        value={step.axis}
        items={equipment.axes}
        onChange={({ name }) => change({ axis: name, unit: undefined })}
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
      <AmountField
        w={110}
        label={label(step.relative ? 'Distance' : 'Position')}
        unit={step.unit ?? axisUnit(equipment, step.axis)}
        value={step.position}
        onChange={(position: Amount) => change({ position })}
      />
    </>
  );
}

export function HomeFields({ step, equipment, label, change }: FieldsProps<'home'>): ReactElement {
  return (
    <NamesChoice
      label={label('Axes')}
      value={step.axes}
      items={equipment.axes}
      onChange={(axes) => change({ axes })}
    />
  );
}
