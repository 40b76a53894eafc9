import { Group, Text } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatHeat, HEAT_GRADIENT, rangeOf, type Heat, type Range } from './heat';
import classes from './plate.module.css';

interface HeatLegendProps {
  range: Range | undefined;
  unit: string;
  /** Explains the cross. */
  missing?: boolean;
}

export function HeatLegend({ range, unit, missing }: HeatLegendProps): ReactNode {
  return (
    <Group gap="xs" wrap="nowrap" role="group" aria-label="Colour scale">
      {range && (
        <>
          <Text size="xs">{formatHeat(range[0], unit)}</Text>
          <div className={classes.ramp} style={{ background: HEAT_GRADIENT }} />
          <Text size="xs">{formatHeat(range[1], unit)}</Text>
        </>
      )}
      {missing && (
        <Group gap={2} wrap="nowrap">
          <IconX size={14} aria-hidden />
          <Text size="xs">no reading</Text>
        </Group>
      )}
    </Group>
  );
}

export function ReadingsLegend({ values, unit }: Heat): ReactNode {
  return (
    <HeatLegend range={rangeOf(values.values())} unit={unit} missing={[...values.values()].includes(null)} />
  );
}
