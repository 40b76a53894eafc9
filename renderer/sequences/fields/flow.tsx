import { TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { conditionOn } from '../../../shared/sequence/new-step';
import { named, type BenchParts } from '../../../shared/sequence/parts';
import { MOST_LAPS, type Condition } from '../../../shared/sequence/sequence';
import { NumberField } from '../../components/NumberField';
import { Choice, DurationField, NUMBER_LOOK, PartChoice, Word, type FieldsProps } from './controls';

interface ConditionProps {
  step: Condition;
  parts: BenchParts;
  label(what: string): string;
  change(fields: Partial<Condition>): void;
}

export function ConditionFields({ step, parts, label, change }: ConditionProps): ReactElement {
  const input = named(parts.inputs, step.channel);
  const tests = input?.kind === 'digital' ? (['on', 'off'] as const) : (['above', 'below'] as const);
  const test = (is: Condition['is']): void =>
    change({ is, value: input?.kind === 'digital' ? undefined : step.value });
  return (
    <>
      <PartChoice
        label={label('Channel')}
        value={step.channel}
        parts={parts.inputs}
        onChange={(chosen) => change(conditionOn(chosen, step))}
      />
      <Choice
        label={label('Test')}
        value={step.is}
        options={tests.map((is) => [is, `is ${is}`] as const)}
        onChange={test}
      />
      {(step.is === 'above' || step.is === 'below') && (
        <NumberField
          {...NUMBER_LOOK}
          aria-label={label('Threshold')}
          unit={input?.unit}
          value={step.value}
          onChange={(value: number) => change({ value })}
        />
      )}
    </>
  );
}

export function WaitFields({ step, label, change }: FieldsProps<'wait'>): ReactElement {
  return (
    <DurationField label={label('Time')} seconds={step.seconds} onChange={(seconds) => change({ seconds })} />
  );
}

export function WaitUntilFields(props: FieldsProps<'wait-until'>): ReactElement {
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

export function RepeatFields({ step, label, change }: FieldsProps<'repeat'>): ReactElement {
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

export function AskFields({ step, label, change }: FieldsProps<'ask'>): ReactElement {
  return (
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
  );
}
