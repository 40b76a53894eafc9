import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { OutputValue } from '../../shared/bench/io-config';
import { NumberField } from '../components/NumberField';
import { useDevices } from './store';

interface OutputValueFieldProps {
  label: string;
  output: string;
  value: OutputValue | undefined;
  /** What no value means. */
  empty: string;
  onChange(value: OutputValue | undefined): void;
}

/** On or off for a relay, and a number within its range for an analog output. */
export function OutputValueField({
  label,
  output,
  value,
  empty,
  onChange,
}: OutputValueFieldProps): ReactElement {
  const state = useDevices(({ outputs }) => outputs.find(({ name }) => name === output));
  if (state?.kind === 'analog') {
    const [min, max] = state.range ?? [];
    const number = typeof value === 'number' ? value : undefined;
    return (
      <NumberField
        optional
        label={label}
        placeholder={empty}
        unit={state.unit}
        min={min}
        max={max}
        value={number}
        onChange={onChange}
      />
    );
  }
  return (
    <NativeSelect
      label={label}
      data={[{ value: '', label: empty }, 'Off', 'On']}
      value={value === undefined ? '' : value ? 'On' : 'Off'}
      onChange={({ currentTarget }) =>
        onChange(currentTarget.value === '' ? undefined : currentTarget.value === 'On')
      }
    />
  );
}
