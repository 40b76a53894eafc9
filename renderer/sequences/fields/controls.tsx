import { MultiSelect, NativeSelect, Text } from '@mantine/core';
import { useState, type ReactElement, type ReactNode } from 'react';
import { named, type Equipment } from '../../../shared/sequence/equipment';
import type { StepKind, StepOf } from '../../../shared/sequence/step';

export interface FieldsProps<Kind extends StepKind> {
  step: StepOf<Kind>;
  equipment: Equipment;
  /** It is inside Test a part. */
  inPart: boolean;
  /** A field's accessible name, with the step's number in it. */
  label(what: string): string;
  change(fields: Partial<StepOf<Kind>>): void;
}

export function Word({ children }: { children: ReactNode }): ReactElement {
  return (
    <Text span size="sm" lh="30px" c="dimmed">
      {children}
    </Text>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  /** Each value with its words. */
  options: readonly (readonly [Value, string])[];
  onChange(value: Value): void;
}

/** A value that is not on offer, as in a sequence from another bench, stays visible until another is chosen. */
export function Choice<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactElement {
  const data = options.map(([value, label]) => ({ value, label, disabled: false }));
  if (!options.some(([offered]) => offered === value)) data.unshift({ value, label: value, disabled: true });
  return (
    <NativeSelect
      size="xs"
      maw={190}
      aria-label={label}
      data={data}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value as Value)}
    />
  );
}

interface NameProps<Item> {
  label: string;
  value: string;
  items: readonly Item[];
  onChange(item: Item): void;
}

export function NameChoice<Item extends { name: string }>({
  items,
  onChange,
  ...rest
}: NameProps<Item>): ReactElement {
  const choose = (name: string): void => {
    const item = named(items, name);
    if (item) onChange(item);
  };
  return <Choice {...rest} options={items.map(({ name }) => [name, name] as const)} onChange={choose} />;
}

interface NamesProps {
  label: string;
  value: string[];
  items: readonly { name: string }[];
  onChange(names: string[]): void;
}

export function NamesChoice({ label, value, items, onChange }: NamesProps): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <MultiSelect
      size="xs"
      miw={190}
      aria-label={label}
      placeholder={value.length === 0 ? 'Choose…' : undefined}
      data={items.map(({ name }) => name)}
      value={[...new Set(value)]}
      dropdownOpened={open}
      onDropdownOpen={() => setOpen(true)}
      onDropdownClose={() => setOpen(false)}
      onChange={(names) => {
        // Most steps take one name, and an open list would cover the steps below.
        setOpen(false);
        onChange(names);
      }}
    />
  );
}
