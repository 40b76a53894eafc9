import type { ReactElement } from 'react';
import { conditionOn } from '../../../shared/sequence/new-step';
import { named } from '../../../shared/sequence/equipment';
import { channelsIn, type Source } from '../../../shared/sequence/scope';
import { MOST_LAPS, type Amount, type Condition } from '../../../shared/sequence/step';
import { useSources } from '../use-sources';
import { AmountField } from './AmountField';
import { Choice, NameChoice, Word, type FieldsProps } from './controls';
import { DurationField } from './DurationField';

interface ConditionProps {
  step: Condition;
  channels: readonly Pick<Source, 'name' | 'kind' | 'unit'>[];
  label(what: string): string;
  change(fields: Partial<Condition>): void;
}

function ConditionFields({ step, channels, label, change }: ConditionProps): ReactElement {
  const input = named(channels, step.channel);
  const tests = input?.kind === 'digital' ? (['on', 'off'] as const) : (['above', 'below'] as const);
  const test = (is: Condition['is']): void =>
    change({ is, value: input?.kind === 'digital' ? undefined : step.value });
  return (
    <>
      <NameChoice
        label={label('Channel')}
        value={step.channel}
        items={channels}
        onChange={(chosen) => change(conditionOn(chosen, step))}
      />
      <Choice
        label={label('Test')}
        value={step.is}
        options={tests.map((is) => [is, `is ${is}`] as const)}
        onChange={test}
      />
      {(step.is === 'above' || step.is === 'below') && (
        <AmountField
          label={label('Threshold')}
          unit={step.unit ?? input?.unit}
          value={step.value}
          onChange={(value: Amount) => change({ value })}
        />
      )}
    </>
  );
}

export function IfFields(props: FieldsProps<'if'>): ReactElement {
  return <ConditionFields {...props} channels={channelsIn(useSources())} />;
}

export function WaitFields({ step, label, change }: FieldsProps<'wait'>): ReactElement {
  return (
    <DurationField label={label('Time')} seconds={step.seconds} onChange={(seconds) => change({ seconds })} />
  );
}

export function WaitUntilFields(props: FieldsProps<'wait-until'>): ReactElement {
  const { step, equipment, inPart, label, change } = props;
  return (
    <>
      <ConditionFields {...props} channels={equipment.inputs} />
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
          ...(inPart ? [['next-part', 'if never, fail the part'] as const] : []),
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
        <AmountField
          w={110}
          label={label('Times')}
          unit="times"
          integer
          min={1}
          max={MOST_LAPS}
          value={step.times}
          onChange={(times: Amount) => change({ times })}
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
