import { TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { nameSchema } from '../../shared/bench/fields';

interface NameFieldProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: string;
  /** Gets only names that a file can hold. */
  onChange(name: string): void;
}

export function NameField({ value, onChange, ...input }: NameFieldProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  return (
    <TextInput
      {...input}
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
