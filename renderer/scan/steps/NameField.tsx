import { TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { nameSchema } from '../../../shared/bench/fields';

interface NameFieldProps {
  label: string;
  value: string;
  /** Gets only names that a protocol can hold. */
  onChange(name: string): void;
}

export function NameField({ label, value, onChange }: NameFieldProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  return (
    <TextInput
      label={label}
      maxLength={100}
      value={typed ?? value}
      error={typed !== undefined && !nameSchema.safeParse(typed).success && 'Enter a name'}
      onBlur={() => setTyped(undefined)}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        const name = nameSchema.safeParse(currentTarget.value).data;
        if (name) onChange(name);
      }}
    />
  );
}
