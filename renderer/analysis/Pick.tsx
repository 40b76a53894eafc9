import { NativeSelect, type NativeSelectProps } from '@mantine/core';
import type { ReactElement } from 'react';

interface PickProps<Value> extends Omit<NativeSelectProps, 'value' | 'onChange' | 'data'> {
  options: readonly (readonly [value: Value, label: string])[];
  value: Value;
  onChange(value: Value): void;
}

/** A list whose values may be of any type. They are compared by their JSON. */
export function Pick<const Value>({ options, value, onChange, ...input }: PickProps<Value>): ReactElement {
  const keyOf = (each: Value): string => JSON.stringify([each]);
  const choose = (key: string): void => {
    const option = options.find(([each]) => keyOf(each) === key);
    if (option) onChange(option[0]);
  };
  return (
    <NativeSelect
      {...input}
      data={[...new Map(options.map(([each, label]) => [keyOf(each), label]))].map(([key, label]) => ({
        value: key,
        label,
      }))}
      value={keyOf(value)}
      onChange={(event) => choose(event.currentTarget.value)}
    />
  );
}

export const asOptions = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
