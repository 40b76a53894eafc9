import { Button, Group, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { parseNumber } from '../../shared/numbers';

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
  const value = parseNumber(text);
  const isWrong = value === undefined && !/^\s*[+-]?[.,]?$/.test(text);
  return (
    <form
      // A held Enter would make a relative move again and again.
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
      onSubmit={(event) => {
        event.preventDefault();
        if (value !== undefined && !disabled) void onCommand(value);
      }}
    >
      <Group gap={6} wrap="nowrap" align="flex-start">
        <TextInput
          size="xs"
          flex={1}
          inputMode="decimal"
          autoComplete="off"
          aria-label={label}
          placeholder={placeholder}
          value={text}
          error={isWrong && 'Enter a number'}
          onChange={(event) => setText(event.currentTarget.value)}
          rightSection={
            <Text size="xs" c="dimmed">
              {unit}
            </Text>
          }
          rightSectionWidth={16 + 7 * unit.length}
          rightSectionPointerEvents="none"
        />
        <Button type="submit" size="xs" variant="light" miw={84} disabled={disabled || value === undefined}>
          {action}
        </Button>
      </Group>
    </form>
  );
}
