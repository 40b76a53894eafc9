import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';

export function ChartKind({
  isXy,
  onChange,
}: {
  isXy: boolean;
  onChange(isXy: boolean): void;
}): ReactElement {
  return (
    <SegmentedControl
      size="xs"
      aria-label="Kind of chart"
      data={['Time', 'X-Y']}
      value={isXy ? 'X-Y' : 'Time'}
      onChange={(kind) => onChange(kind === 'X-Y')}
    />
  );
}
