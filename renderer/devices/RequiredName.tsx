import { TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';

type RequiredNameProps = Omit<TextInputProps, 'value' | 'onChange'> & {
  value: string;
  onChange(name: string): void;
};

/** For a dialog, which keeps what is typed until Save. */
export function RequiredName({ value, onChange, ...input }: RequiredNameProps): ReactElement {
  const [wasEdited, setEdited] = useState(false);
  return (
    <TextInput
      maxLength={100}
      autoComplete="off"
      error={wasEdited && value.trim() === '' && 'Give it a name'}
      {...input}
      value={value}
      onChange={(event) => {
        setEdited(true);
        onChange(event.currentTarget.value);
      }}
    />
  );
}
