import type { ReactElement } from 'react';
import { bracketed } from '../../../shared/formula/names';
import { named } from '../../../shared/sequence/equipment';
import { channelsIn } from '../../../shared/sequence/scope';
import { useSources } from '../use-sources';
import { Choice, NamesChoice, Word, type FieldsProps } from './controls';
import { LimitFields, NameOnLeaving, ValueFields } from './values';

export function ReadFields({ step, equipment, label, change }: FieldsProps<'read'>): ReactElement {
  return (
    <NamesChoice
      label={label('Channels')}
      value={step.channels}
      items={equipment.inputs}
      onChange={(channels) => change({ channels })}
    />
  );
}

/** No name can have a control character. */
const FORMULA = '\tformula';

export function CheckFields(props: FieldsProps<'check'>): ReactElement {
  const { step, inPart, label, change } = props;
  const channels = channelsIn(useSources());
  const choose = (name: string): void =>
    change(
      name === FORMULA
        ? { channel: undefined, value: { formula: step.channel ? bracketed(step.channel) : '' } }
        : { channel: name, value: undefined, unit: undefined },
    );
  return (
    <>
      <Choice
        label={label('Channel')}
        value={step.channel ?? FORMULA}
        options={[...channels.map(({ name }) => [name, name] as const), [FORMULA, 'a formula…']]}
        onChange={choose}
      />
      {step.channel === undefined && <ValueFields {...props} />}
      <LimitFields {...props} unit={step.unit ?? named(channels, step.channel)?.unit} />
      <Word>as</Word>
      <NameOnLeaving label={label('Name')} value={step.name} onChange={(name) => change({ name })} />
      <Choice
        label={label('On failure')}
        value={step.onFail ?? 'continue'}
        options={[
          ['continue', 'if not, go on'],
          ['stop', 'if not, stop'],
          ...(inPart ? [['next-part', 'if not, end the part'] as const] : []),
        ]}
        onChange={(onFail) => change({ onFail })}
      />
    </>
  );
}
