import { TextInput, type TextInputProps } from '@mantine/core';
import type { ReactElement } from 'react';

type RequiredNameProps = Omit<TextInputProps, 'value' | 'onChange'> & {
  value: string;
  onChange(name: string): void;
};

/** For a dialog, which keeps what is typed until Save. */
export function RequiredName({ value, onChange, ...input }: RequiredNameProps): ReactElement {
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
