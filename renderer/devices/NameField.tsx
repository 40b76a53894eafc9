import { TextInput, type TextInputProps } from '@mantine/core';
import type { ReactElement } from 'react';

type NameFieldProps = Omit<TextInputProps, 'value' | 'onChange'> & {
  value: string;
  onChange(name: string): void;
};

export function NameField({ value, onChange, ...input }: NameFieldProps): ReactElement {
  return (
    <TextInput
      maxLength={100}
      autoComplete="off"
      error={value.trim() === '' && 'Give it a name'}
      {...input}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}
