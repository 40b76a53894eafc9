import { Group, NativeSelect, SimpleGrid, Textarea, TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { fromTyped, toTyped } from '../../../shared/text/escapes';
import { NumberField } from '../../components/NumberField';

/** The props of a form for one part of a profile. */
export interface Editing<Part> {
  value: Part;
  onChange(value: Part): void;
}

interface ChoiceProps<Value> extends Editing<Value> {
  label: string;
  /** The first is shown for a value that is none of them. */
  choices: readonly (readonly [value: Value, words: string])[];
}

export function Choice<const Value>({ label, choices, value, onChange }: ChoiceProps<Value>): ReactElement {
  return (
    <NativeSelect
      label={label}
      data={choices.map(([, words]) => words)}
      value={(choices.find(([choice]) => choice === value) ?? choices[0])?.[1]}
      onChange={({ currentTarget }) => {
        const chosen = choices[currentTarget.selectedIndex];
        if (chosen) onChange(chosen[0]);
      }}
    />
  );
}

type WordsProps = Omit<TextInputProps, 'value' | 'onChange'> & Editing<string | undefined>;

/** Empty is no value. A key such as Escape is written <ESC>. */
export function Words({ value, onChange, ...input }: WordsProps): ReactElement {
  return (
    <TextInput
      autoComplete="off"
      spellCheck={false}
      maxLength={200}
      {...input}
      value={toTyped(value ?? '')}
      onChange={({ currentTarget }) => onChange(fromTyped(currentTarget.value) || undefined)}
    />
  );
}

interface LinesProps extends Editing<string[] | undefined> {
  label: string;
  placeholder: string;
  error?: string;
}

/** One item a line. It keeps the text as typed, blank lines and all. */
export function Lines({ value, onChange, ...input }: LinesProps): ReactElement {
  const [text, setText] = useState(value?.map(toTyped).join('\n') ?? '');
  return (
    <Textarea
      rows={2}
      spellCheck={false}
      {...input}
      value={text}
      onChange={({ currentTarget }) => {
        const lines = currentTarget.value.split('\n').filter((line) => line.trim());
        setText(currentTarget.value);
        onChange(lines.length > 0 ? lines.map((line) => fromTyped(line.trim())) : undefined);
      }}
    />
  );
}

type MissingProps = Editing<Record<string, string> | undefined> & {
  example: string;
  /** The profile's key for what was typed, if it is one. */
  keyOf(typed: string): string | undefined;
};

export function MissingField({ value, onChange, example, keyOf }: MissingProps): ReactElement {
  const [isWrong, setWrong] = useState(false);
  const take = (lines: string[] = []): void => {
    const entries = lines.flatMap((line) => {
      const [, typed = '', reason] = /^(.+?)\s*=\s*(.+)$/.exec(line) ?? [];
      const key = keyOf(typed);
      return key && reason ? [[key, reason] as const] : [];
    });
    setWrong(entries.length < lines.length);
    onChange(entries.length > 0 ? Object.fromEntries(entries) : undefined);
  };
  return (
    <Lines
      label="Error values, one a line"
      placeholder={example}
      error={isWrong ? `Write each as in: ${example}` : undefined}
      value={Object.entries(value ?? {}).map(([key, reason]) => `${key} = ${reason}`)}
      onChange={take}
    />
  );
}

export function ScaleFields<Part extends { gain?: number; offset?: number; unit?: string }>({
  value,
  onChange,
}: Editing<Part>): ReactElement {
  return (
    <SimpleGrid cols={3} spacing="xs">
      <NumberField
        optional
        label="Multiply by"
        placeholder="1"
        value={value.gain}
        onChange={(gain) => onChange({ ...value, gain })}
      />
      <NumberField
        optional
        label="Then add"
        placeholder="0"
        value={value.offset}
        onChange={(offset) => onChange({ ...value, offset })}
      />
      <Words
        label="Unit"
        maxLength={20}
        value={value.unit}
        onChange={(unit) => onChange({ ...value, unit })}
      />
    </SimpleGrid>
  );
}

export function RangeFields<Part extends { range?: [number, number]; unit?: string }>({
  value,
  onChange,
}: Editing<Part>): ReactElement {
  const [ends, setEnds] = useState<(number | undefined)[]>(value.range ?? [undefined, undefined]);
  const take = (next: (number | undefined)[]): void => {
    const [low, high] = next;
    setEnds(next);
    // Half a range is kept as an empty one, which cannot be saved.
    const given = low ?? high;
    onChange({ ...value, range: given === undefined ? undefined : [low ?? given, high ?? given] });
  };
  return (
    <Group grow gap="xs" align="flex-start">
      {['Lowest allowed', 'Highest allowed'].map((label, index) => (
        <NumberField
          key={label}
          optional
          label={label}
          unit={value.unit}
          value={ends[index]}
          onChange={(end) => take(ends.map((other, at) => (at === index ? end : other)))}
        />
      ))}
    </Group>
  );
}
