import type { ReactElement } from 'react';
import { named } from '../../../shared/sequence/parts';
import { NumberField } from '../../components/NumberField';
import { ProtocolPicker } from '../../scan/ProtocolPicker';
import { Choice, NUMBER_LOOK, PartChoice, PartsChoice, Word, type FieldsProps } from './controls';

export function ReadFields({ step, parts, label, change }: FieldsProps<'read'>): ReactElement {
  return (
    <PartsChoice
      label={label('Channels')}
      value={step.channels}
      parts={parts.inputs}
      onChange={(channels) => change({ channels })}
    />
  );
}

export function CheckFields({ step, parts, label, change }: FieldsProps<'check'>): ReactElement {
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

export function ScanFields({ step, change }: FieldsProps<'scan'>): ReactElement {
  return <ProtocolPicker value={step.protocol} onChange={(protocol) => change({ protocol })} />;
}
