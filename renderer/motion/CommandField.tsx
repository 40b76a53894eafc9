import { Button, Group, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { ambiguityOf, parseTypedNumber } from '../../shared/numbers';
import { Form } from '../components/Form';
import { unitSection } from '../components/NumberField';

interface CommandFieldProps {
  label: string;
  unit: string;
  action: string;
  placeholder?: string;
  disabled?: boolean;
  onCommand(value: number): Promise<unknown>;
}

/** A number and the button that acts on it. It acts only on what the field shows, never on an earlier value. */
export function CommandField({
  label,
  unit,
  action,
  placeholder,
  disabled,
  onCommand,
}: CommandFieldProps): ReactElement {
  const [text, setText] = useState('');
  const value = parseTypedNumber(text);
  const isWrong = value === undefined && !/^\s*[+-]?[.,]?$/.test(text);
  return (
    <Form onSubmit={() => value !== undefined && !disabled && onCommand(value)}>
      <Group gap={6} wrap="nowrap" align="flex-start">
        <TextInput
          size="xs"
          flex={1}
          inputMode="decimal"
          autoComplete="off"
          aria-label={label}
          placeholder={placeholder}
          value={text}
          error={isWrong && (ambiguityOf(text) ?? 'Enter a number')}
          onChange={(event) => setText(event.currentTarget.value)}
          {...unitSection(unit)}
        />
        <Button type="submit" size="xs" variant="light" miw={84} disabled={disabled || value === undefined}>
          {action}
        </Button>
      </Group>
    </Form>
  );
}
