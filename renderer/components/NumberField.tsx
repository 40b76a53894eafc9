import { Text, TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { ambiguityOf, formatNumber, parseNumber } from '../../shared/numbers';

interface Rules {
  unit?: string;
  min?: number;
  max?: number;
  /** An exclusive lower bound, for what must be more than zero. */
  above?: number;
  integer?: boolean;
}

type NumberFieldProps = Omit<TextInputProps, 'value' | 'onChange' | keyof Rules> &
  Rules & {
    value: number | undefined;
    /** Called on Enter with a valid number. */
    onEnter?(value: number): void;
  } & (
    | { optional?: false; onChange(value: number): void }
    | { optional: true; onChange(value: number | undefined): void }
  );

function problemWith(
  value: number | undefined,
  { unit, min, max, above, integer }: Rules,
): string | undefined {
  const shown = (bound: number): string => `${formatNumber(bound)} ${unit ?? ''}`.trim();
  if (value === undefined) return 'Enter a number';
  if (integer && !Number.isInteger(value)) return 'Enter a whole number';
  if (above !== undefined && value <= above) return `More than ${shown(above)}`;
  if (min !== undefined && value < min) return `At least ${shown(min)}`;
  if (max !== undefined && value > max) return `At most ${shown(max)}`;
  return undefined;
}

/** Shows a unit at the right end of a text field. */
export function unitSection(unit: string | undefined): Partial<TextInputProps> {
  if (!unit) return {};
  return {
    rightSection: (
      <Text size="xs" c="dimmed">
        {unit}
      </Text>
    ),
    rightSectionWidth: 16 + 7 * unit.length,
    rightSectionPointerEvents: 'none',
  };
}

interface Draft {
  text: string;
  /** The value when typing began. */
  before: number | undefined;
  /** The values that this draft gave to `onChange`, which may come back late through IPC. */
  given: (number | undefined)[];
}

/**
 * Takes `1,5` and `1.5`, and asks about `1,000`. `onChange` gets each valid number as it is typed. Text that is not valid
 * shows why and puts the earlier value back, so that "150" in a field that ends at 100 never leaves 15 behind.
 */
export function NumberField(props: NumberFieldProps): ReactElement {
  const { value, onChange, onEnter, optional, unit, min, max, above, integer, ...input } = props;
  const [typed, setDraft] = useState<Draft>();
  const draft = typed && (value === typed.before || typed.given.includes(value)) ? typed : undefined;
  const check = (text: string): string | undefined =>
    optional && text.trim() === ''
      ? undefined
      : (ambiguityOf(text, { integer }) ??
        problemWith(parseNumber(text), { unit, min, max, above, integer }));
  const text = draft?.text ?? (value === undefined ? '' : formatNumber(value));
  const problem = draft && check(text);

  const type = (next: string): void => {
    const { before, given } = draft ?? { before: value, given: [] };
    const meant = check(next) ? before : parseNumber(next);
    setDraft({ text: next, before, given: [...given, meant] });
    if (optional) onChange(meant);
    else if (meant !== undefined) onChange(meant);
  };

  return (
    <TextInput
      inputMode="decimal"
      autoComplete="off"
      {...unitSection(unit)}
      {...input}
      value={text}
      error={problem ?? input.error}
      onChange={(event) => type(event.currentTarget.value)}
      onBlur={(event) => {
        if (!problem) setDraft(undefined);
        input.onBlur?.(event);
      }}
      onKeyDown={(event) => {
        const entered = parseNumber(text);
        if (event.key === 'Enter' && entered !== undefined && !check(text)) {
          setDraft(undefined);
          onEnter?.(entered);
        }
        input.onKeyDown?.(event);
      }}
    />
  );
}
