import { TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { LONGEST_NAME, nameSchema } from '../../../shared/bench/fields';
import { SERIAL_QUESTION } from '../../../shared/sequence/answers';
import { keptBy } from '../../../shared/sequence/kept';
import { freeName } from '../../../shared/sequence/new-step';
import { allSteps } from '../../../shared/sequence/outline';
import { withKeptRenamed } from '../../../shared/sequence/rename';
import { LONGEST_MESSAGE, LONGEST_UNIT, type Amount, type StepOf } from '../../../shared/sequence/step';
import { impliedUnit } from '../../../shared/sequence/units';
import { edit, useSequences } from '../store';
import { useSources } from '../use-sources';
import { AmountField, StepFormulaField } from './AmountField';
import { Choice, Word, type FieldsProps } from './controls';

interface TextProps {
  label: string;
  value: string | undefined;
  onChange(text: string | undefined): void;
}

/** Hands over the text when the field is left: on its way it may spell another name or unit. */
function TextOnLeaving({
  label,
  value = '',
  onChange,
  ...look
}: TextProps & { w: number; placeholder: string; maxLength: number }): ReactElement {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined && typed.trim() !== value) onChange(typed.trim() || undefined);
    setTyped(undefined);
  };
  return (
    <TextInput
      {...look}
      size="xs"
      aria-label={label}
      value={typed ?? value}
      onChange={(event) => setTyped(event.currentTarget.value)}
      onBlur={commit}
      onKeyDown={({ key, ctrlKey, metaKey }) =>
        // Ctrl+S saves without leaving the field.
        (key === 'Enter' || (key === 's' && (ctrlKey || metaKey))) && commit()
      }
    />
  );
}

export function NameOnLeaving({ onChange, ...props }: TextProps): ReactElement {
  const change = (text: string | undefined): void => onChange(nameSchema.safeParse(text).data);
  return <TextOnLeaving {...props} w={110} placeholder="name" maxLength={LONGEST_NAME} onChange={change} />;
}

/** A new name carries through to the steps that use the value, unless either name is another step's too. */
function KeptName({ label, value = '', onChange }: TextProps): ReactElement {
  const rename = (name: string | undefined): void => {
    if (name === undefined) return;
    const { sequence, equipment } = useSequences.getState();
    const keepers = allSteps(sequence.steps).filter((step) => keptBy(step)?.name === value);
    if (keepers.length > 1 || freeName(name, equipment, sequence.steps) !== name) return onChange(name);
    edit({ ...sequence, steps: withKeptRenamed(sequence.steps, value, name) }, label);
  };
  return <NameOnLeaving label={label} value={value} onChange={rename} />;
}

function UnitField(props: TextProps): ReactElement {
  return <TextOnLeaving {...props} w={56} placeholder="unit" maxLength={LONGEST_UNIT} />;
}

interface ValueProps {
  step: { value?: Amount; unit?: string };
  label(what: string): string;
  change(fields: { value?: Amount; unit?: string }): void;
}

/** A formula and the unit of its result, which is typed unless the formula's names settle it. */
export function ValueFields({ step: { value = 0, unit }, label, change }: ValueProps): ReactElement {
  const sources = useSources();
  const implied = impliedUnit(value, sources);
  return (
    <>
      <StepFormulaField
        label={label('Formula')}
        unit={unit}
        value={typeof value === 'number' ? { formula: String(value) } : value}
        onChange={(next) =>
          change({ value: next, unit: (implied ?? impliedUnit(next, sources)) ? undefined : unit })
        }
      />
      {implied ? (
        <Word>{unit}</Word>
      ) : (
        <UnitField label={label('Unit')} value={unit} onChange={(next) => change({ unit: next })} />
      )}
    </>
  );
}

interface LimitProps {
  step: { low?: Amount; high?: Amount };
  unit: string | undefined;
  label(what: string): string;
  change(fields: { low?: Amount; high?: Amount }): void;
}

export function LimitFields({ step, unit, label, change }: LimitProps): ReactElement {
  const look = { optional: true, unit, w: 106 } as const;
  return (
    <>
      <AmountField
        {...look}
        label={label('Lower limit')}
        placeholder="lowest"
        value={step.low}
        onChange={(low) => change({ low })}
      />
      <Word>to</Word>
      <AmountField
        {...look}
        label={label('Upper limit')}
        placeholder="highest"
        value={step.high}
        onChange={(high) => change({ high })}
      />
    </>
  );
}

export function RememberFields(props: FieldsProps<'remember'>): ReactElement {
  const { step, label, change } = props;
  return (
    <>
      <ValueFields {...props} />
      <Word>as</Word>
      <KeptName label={label('Name')} value={step.name} onChange={(name) => change({ name })} />
    </>
  );
}

export function MessageField({
  label,
  value = '',
  placeholder,
  onChange,
}: TextProps & { placeholder: string }): ReactElement {
  return (
    <TextInput
      size="xs"
      flex={1}
      miw={200}
      maxLength={LONGEST_MESSAGE}
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    />
  );
}

export function AskFields(props: FieldsProps<'ask'>): ReactElement {
  const { step, equipment, label, change } = props;
  const askFor = (kind: StepOf<'ask'>['for']): void => {
    const name = kind && (step.name ?? freeName('answer', equipment, useSequences.getState().sequence.steps));
    change({ for: kind, name, unit: undefined, low: undefined, high: undefined });
  };
  return (
    <>
      <MessageField
        label={label('Message')}
        placeholder="Such as: Load the next sample"
        value={step.message}
        onChange={(message = '') => change({ message })}
      />
      <Choice
        label={label('Kind of answer')}
        value={step.for ?? 'confirm'}
        options={[
          ['confirm', 'to confirm'],
          ['number', 'for a number'],
          ['text', 'for a text'],
        ]}
        onChange={(kind) => askFor(kind === 'confirm' ? undefined : kind)}
      />
      {step.for && (
        <>
          <Word>kept as</Word>
          <KeptName label={label('Name')} value={step.name} onChange={(name) => change({ name })} />
        </>
      )}
      {step.for === 'number' && (
        <>
          <UnitField label={label('Unit')} value={step.unit} onChange={(unit) => change({ unit })} />
          <LimitFields {...props} unit={step.unit} />
        </>
      )}
    </>
  );
}

export function PartFields({ step, label, change }: FieldsProps<'part'>): ReactElement {
  return (
    <>
      <Word>asks</Word>
      <MessageField
        label={label('Question')}
        placeholder={SERIAL_QUESTION}
        value={step.message}
        onChange={(message) => change({ message })}
      />
    </>
  );
}
