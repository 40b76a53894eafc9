import {
  ActionIcon,
  Combobox,
  Group,
  Text,
  TextInput,
  useCombobox,
  type TextInputProps,
} from '@mantine/core';
import { IconMathFunction } from '@tabler/icons-react';
import { useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { Formula, type Lookup } from '../../../shared/formula/evaluate';
import { formulaProblem, LONGEST_FORMULA, type FormulaProblem } from '../../../shared/formula/parse';
import { formatNumber } from '../../../shared/numbers';
import { offersAt, type FormulaName, type Offer } from './offers';

export type { FormulaName };

interface FormulaFieldProps extends Omit<TextInputProps, 'value' | 'onChange' | 'error'> {
  value: string;
  /** Gets every keystroke, mistakes and all. `formulaProblem` says whether the text will do. */
  onChange(text: string): void;
  names: readonly FormulaName[];
  /** The newest value of each name. With it, the result is shown under the field. */
  lookup?: Lookup;
  /** Of the result. */
  unit?: string;
  /** False leaves out moving averages, rates and totals. */
  overTime?: boolean;
  /** What only the caller can see, such as a circle. A mistake in the text comes first. */
  error?: string;
}

const AROUND_MISTAKE = 24;

function Pointer({ text, problem }: { text: string; problem: FormulaProblem }): ReactElement {
  const { message, start, end } = problem;
  return (
    <>
      <Text
        span
        inherit
        display="block"
        ff="monospace"
        style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}
      >
        {start > AROUND_MISTAKE && '…'}
        {text.slice(Math.max(0, start - AROUND_MISTAKE), start)}
        <mark>{text.slice(start, end) || ' '}</mark>
        {text.slice(end, end + AROUND_MISTAKE)}
        {text.length > end + AROUND_MISTAKE && '…'}
      </Text>
      {message}
    </>
  );
}

function LiveValue({
  text,
  lookup,
  unit = '',
}: {
  text: string;
  lookup: Lookup;
  unit?: string;
}): ReactElement {
  const formula = useMemo(() => new Formula(text), [text]);
  const result = formula.evaluate(lookup);
  return (
    <Text span inherit data-testid="formula-value">
      {result.value === null
        ? `No value now: ${result.reason}`
        : `Now: ${formatNumber(Number(result.value.toPrecision(6)))} ${unit}`.trim()}
    </Text>
  );
}

/** A formula is typed, or put together from a list of names and functions. */
export function FormulaField(props: FormulaFieldProps): ReactElement {
  const { value, onChange, names, lookup, unit, overTime = true, error, description, ...input } = props;
  const field = useRef<HTMLInputElement>(null);
  const nextCaret = useRef<number>(undefined);
  const [offers, setOffers] = useState<Offer[]>([]);
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() });
  const isEmpty = value.trim() === '';
  const problem = isEmpty
    ? undefined
    : formulaProblem(value, { names: names.map(({ name }) => name), overTime });

  useLayoutEffect(() => {
    if (nextCaret.current !== undefined)
      field.current?.setSelectionRange(nextCaret.current, nextCaret.current);
    nextCaret.current = undefined;
  }, [value]);

  const offer = (all: boolean): void => {
    const { value: text = '', selectionStart, selectionEnd } = field.current ?? {};
    const selection = { start: selectionStart ?? text.length, end: selectionEnd ?? text.length };
    const found = offersAt(text, selection, { names, overTime, all });
    setOffers(found);
    combobox.resetSelectedOption();
    if (found.length > 0) combobox.openDropdown();
    else combobox.closeDropdown();
  };
  const take = (index: string): void => {
    const chosen = offers[Number(index)];
    combobox.closeDropdown();
    if (!chosen) return;
    nextCaret.current = chosen.caret;
    onChange(chosen.text);
  };

  return (
    <Combobox store={combobox} onOptionSubmit={take} width={360} position="bottom-start">
      <Combobox.Target withExpandedAttribute>
        <TextInput
          autoComplete="off"
          spellCheck={false}
          maxLength={LONGEST_FORMULA + 1}
          placeholder="Type [ for a name"
          inputWrapperOrder={['label', 'input', 'description', 'error']}
          {...input}
          ref={field}
          value={value}
          error={problem ? <Pointer text={value} problem={problem} /> : error}
          description={
            lookup && !isEmpty && !problem && !error ? (
              <LiveValue text={value} lookup={lookup} unit={unit} />
            ) : (
              description
            )
          }
          rightSection={
            <ActionIcon
              variant="subtle"
              size="sm"
              aria-label="Insert a name or a function"
              disabled={input.disabled}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => {
                field.current?.focus();
                if (combobox.dropdownOpened) combobox.closeDropdown();
                else offer(true);
              }}
            >
              <IconMathFunction size={16} />
            </ActionIcon>
          }
          onChange={({ currentTarget }) => {
            onChange(currentTarget.value);
            offer(false);
          }}
          onKeyDown={({ key }) => {
            if (!combobox.dropdownOpened && (key === 'ArrowDown' || key === 'ArrowUp')) offer(true);
            if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key)) combobox.closeDropdown();
          }}
          onClick={() => combobox.closeDropdown()}
          onBlur={(event) => {
            combobox.closeDropdown();
            input.onBlur?.(event);
          }}
        />
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Options mah={260} style={{ overflowY: 'auto' }} aria-label="Names and functions">
          {offers.map(({ label, hint }, index) => (
            <Combobox.Option key={label} value={String(index)}>
              <Group justify="space-between" wrap="nowrap" gap="sm">
                <Text size="sm" truncate>
                  {label}
                </Text>
                <Text size="xs" opacity={0.75} flex="none">
                  {hint}
                </Text>
              </Group>
            </Combobox.Option>
          ))}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
