import { Checkbox, NativeSelect, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { XyAxis } from '../../../shared/chart/xy';
import { channelHeading } from '../../../shared/runs/headings';

export interface XyChoice {
  x: string;
  y: string;
  fit: boolean;
}

interface XyLists {
  xs: readonly XyAxis[];
  ys: readonly XyAxis[];
}

/** What was chosen as far as it is still there, and otherwise the first that will do. */
export function settleXy({ xs, ys }: XyLists, wanted: Partial<XyChoice>): XyChoice {
  const x = (xs.find(({ name }) => name === wanted.x) ?? xs[0])?.name ?? '';
  const y =
    (ys.find(({ name }) => name === wanted.y) ?? ys.find(({ name }) => name !== x) ?? ys[0])?.name ?? '';
  return { x, y, fit: wanted.fit ?? true };
}

export function XyControls({
  xs,
  ys,
  choice,
  onChange,
}: XyLists & { choice: XyChoice; onChange(choice: XyChoice): void }): ReactElement {
  const select = (key: 'x' | 'y', list: readonly XyAxis[]): ReactElement => (
    <NativeSelect
      size="xs"
      maw={170}
      aria-label={`${key.toUpperCase()} axis`}
      data={list.map((axis) => ({ value: axis.name, label: channelHeading(axis) }))}
      value={choice[key]}
      onChange={(event) => onChange({ ...choice, [key]: event.currentTarget.value })}
    />
  );
  return (
    <>
      {select('y', ys)}
      <Text size="xs">against</Text>
      {select('x', xs)}
      <Checkbox
        size="xs"
        label="Fit a line"
        checked={choice.fit}
        onChange={() => onChange({ ...choice, fit: !choice.fit })}
      />
    </>
  );
}
