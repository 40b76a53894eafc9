import { TextInput } from '@mantine/core';
import type { ComponentType, ReactElement } from 'react';
import { unitLabel } from '../../shared/zaber/units';
import { settingOf, sweepTargets } from '../../shared/sequence/new-step';
import type { StepNode } from '../../shared/sequence/outline';
import { named, type BenchParts } from '../../shared/sequence/parts';
import {
  MOST_LAPS,
  MOST_SWEEP_POINTS,
  type Step,
  type StepKind,
  type StepOf,
} from '../../shared/sequence/sequence';
import { withUnit } from '../../shared/sequence/words';
import { NumberField } from '../components/NumberField';
import { ProtocolPicker } from '../scan/ProtocolPicker';
import { Choice, ConditionFields, DurationField, NUMBER_LOOK, PartChoice, PartsChoice, Word } from './fields';
import { editSteps, useSequences } from './store';

interface Props<Kind extends StepKind> {
  step: StepOf<Kind>;
  parts: BenchParts;
  /** A field's accessible name, with the step's number in it. */
  label(what: string): string;
  change(fields: Partial<StepOf<Kind>>): void;
}

function axisUnit({ axes }: BenchParts, name: string | undefined): string | undefined {
  const unit = named(axes, name)?.description?.unit;
  return unit && unitLabel(unit);
}

function SetFields({ step, parts, label, change }: Props<'set'>): ReactElement {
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

function WaitUntilFields(props: Props<'wait-until'>): ReactElement {
  const { step, label, change } = props;
  return (
    <>
      <ConditionFields {...props} />
      <Word>for at most</Word>
      <DurationField
        label={label('Timeout')}
        seconds={step.timeoutS}
        onChange={(timeoutS) => change({ timeoutS })}
      />
      <Choice
        label={label('On timeout')}
        value={step.onTimeout ?? 'stop'}
        options={[
          ['stop', 'if never, stop the run'],
          ['continue', 'if never, go on'],
        ]}
        onChange={(onTimeout) => change({ onTimeout })}
      />
    </>
  );
}

const REPEATS = { times: { times: 10 }, seconds: { seconds: 60 }, forever: { forever: true } } as const;

function RepeatFields({ step, label, change }: Props<'repeat'>): ReactElement {
  const how = step.forever ? 'forever' : step.seconds === undefined ? 'times' : 'seconds';
  return (
    <>
      <Choice<keyof typeof REPEATS>
        label={label('How long')}
        value={how}
        options={[
          ['times', 'a number of times'],
          ['seconds', 'for a time'],
          ['forever', 'for ever'],
        ]}
        onChange={(next) =>
          change({ times: undefined, seconds: undefined, forever: undefined, ...REPEATS[next] })
        }
      />
      {how === 'times' && (
        <NumberField
          {...NUMBER_LOOK}
          w={110}
          aria-label={label('Times')}
          unit="times"
          integer
          min={1}
          max={MOST_LAPS}
          value={step.times}
          onChange={(times: number) => change({ times })}
        />
      )}
      {how === 'seconds' && (
        <DurationField
          label={label('Duration')}
          seconds={step.seconds ?? 0}
          onChange={(seconds) => change({ seconds })}
        />
      )}
    </>
  );
}

function SweepFields({ step, parts, label, change }: Props<'sweep'>): ReactElement {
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

function MoveFields({ step, parts, label, change }: Props<'move'>): ReactElement {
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

function CheckFields({ step, parts, label, change }: Props<'check'>): ReactElement {
  const limit = { ...NUMBER_LOOK, optional: true, unit: named(parts.inputs, step.channel)?.unit } as const;
  return (
    <>
      <PartChoice
        label={label('Channel')}
        value={step.channel}
        parts={parts.inputs}
        onChange={({ name }) => change({ channel: name })}
      />
      <NumberField
        {...limit}
        aria-label={label('Lower limit')}
        placeholder="lowest"
        value={step.low}
        onChange={(low) => change({ low })}
      />
      <Word>to</Word>
      <NumberField
        {...limit}
        aria-label={label('Upper limit')}
        placeholder="highest"
        value={step.high}
        onChange={(high) => change({ high })}
      />
      <Choice
        label={label('On failure')}
        value={step.onFail ?? 'continue'}
        options={[
          ['continue', 'if not, go on'],
          ['stop', 'if not, stop'],
        ]}
        onChange={(onFail) => change({ onFail })}
      />
    </>
  );
}

const FIELDS: { [Kind in StepKind]: ComponentType<Props<Kind>> } = {
  read: ({ step, parts, label, change }) => (
    <PartsChoice
      label={label('Channels')}
      value={step.channels}
      parts={parts.inputs}
      onChange={(channels) => change({ channels })}
    />
  ),
  set: SetFields,
  wait: ({ step, label, change }) => (
    <DurationField label={label('Time')} seconds={step.seconds} onChange={(seconds) => change({ seconds })} />
  ),
  'wait-until': WaitUntilFields,
  if: ConditionFields,
  repeat: RepeatFields,
  sweep: SweepFields,
  move: MoveFields,
  home: ({ step, parts, label, change }) => (
    <PartsChoice
      label={label('Axes')}
      value={step.axes}
      parts={parts.axes}
      onChange={(axes) => change({ axes })}
    />
  ),
  scan: ({ step, change }) => (
    <ProtocolPicker value={step.protocol} onChange={(protocol) => change({ protocol })} />
  ),
  ask: ({ step, label, change }) => (
    <TextInput
      size="xs"
      flex={1}
      miw={200}
      maxLength={2000}
      aria-label={label('Message')}
      placeholder="Such as: Load the next sample"
      value={step.message}
      onChange={(event) => change({ message: event.currentTarget.value })}
    />
  ),
  check: CheckFields,
};

/** A step's settings, which read as a sentence and offer only the devices that can do it. */
export function StepFields({ node: { step, number, slot } }: { node: StepNode }): ReactElement {
  const parts = useSequences((state) => state.parts);
  const Fields = FIELDS[step.step] as ComponentType<Props<StepKind>>;
  const change = (fields: Partial<Step>): void =>
    editSteps(
      { remove: number, insert: { slot, step: { ...step, ...fields } as Step } },
      { typingIn: `${number} ${Object.keys(fields).join()}` },
    );
  return <Fields step={step} parts={parts} label={(what) => `${what}, step ${number}`} change={change} />;
}
