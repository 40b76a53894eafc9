import { Button, Checkbox, Group, Popover, Stack, Text } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { NumberField } from '../NumberField';
import {
  formatHeat,
  HEAT_GRADIENT,
  rangeOf,
  scaledRange,
  type Heat,
  type HeatScale,
  type Range,
} from './heat';
import classes from './plate.module.css';

interface HeatLegendProps {
  range: Range | undefined;
  unit: string;
  /** Explains the cross. */
  missing?: string;
  /** Whether there are values below and above the range. */
  beyond?: [boolean, boolean];
  children?: ReactNode;
}

export function HeatLegend({ range, unit, missing, beyond, children }: HeatLegendProps): ReactNode {
  return (
    <Group gap={6} wrap="nowrap" className={classes.legend} role="group" aria-label="Colour scale">
      {range && (
        <>
          <Text size="xs">
            {beyond?.[0] && '≤ '}
            {formatHeat(range[0], unit)}
          </Text>
          <div className={classes.ramp} style={{ background: HEAT_GRADIENT }} />
          <Text size="xs">
            {beyond?.[1] && '≥ '}
            {formatHeat(range[1], unit)}
          </Text>
        </>
      )}
      {missing && (
        <Group gap={2} wrap="nowrap">
          <IconX size={14} aria-hidden />
          <Text size="xs">{missing}</Text>
        </Group>
      )}
      {children}
    </Group>
  );
}

const WHOLE_RANGE: HeatScale = {};

/** Limits that were typed for one unit mean nothing in another. */
export function useHeatScale(heat: Heat | undefined): [HeatScale, (scale: HeatScale) => void] {
  const [chosen, setChosen] = useState<{ unit?: string; scale: HeatScale }>();
  return [
    chosen && chosen.unit === heat?.unit ? chosen.scale : WHOLE_RANGE,
    (scale) => setChosen({ unit: heat?.unit, scale }),
  ];
}

interface ReadingsLegendProps {
  heat: Heat;
  scale: HeatScale;
  onScale(scale: HeatScale): void;
}

export function ReadingsLegend({ heat, scale, onScale }: ReadingsLegendProps): ReactNode {
  const { values, unit, missing = 'no reading' } = heat;
  const [range, whole] = [scaledRange(heat, scale), rangeOf(values.values())];
  const limit = { optional: true, size: 'xs', unit, above: scale.log ? 0 : undefined } as const;
  const crossed = scale.low !== undefined && scale.high !== undefined && scale.high <= scale.low;
  return (
    <HeatLegend
      {...{ range, unit }}
      missing={[...values.values()].includes(null) ? missing : undefined}
      beyond={range && whole && [whole[0] < range[0], whole[1] > range[1]]}
    >
      <Popover position="top-end" shadow="md" trapFocus returnFocus>
        <Popover.Target>
          <Button variant="subtle" size="compact-xs">
            {scale.log ? 'Log scale' : 'Scale'}
          </Button>
        </Popover.Target>
        <Popover.Dropdown>
          <Stack gap="xs" w={190}>
            <Checkbox
              size="xs"
              label="Logarithmic"
              checked={scale.log ?? false}
              onChange={() => onScale({ log: !scale.log })}
            />
            <NumberField
              {...limit}
              label="Darkest at"
              placeholder="The lowest"
              value={scale.low}
              onChange={(low) => onScale({ ...scale, low })}
            />
            <NumberField
              {...limit}
              label="Lightest at"
              placeholder="The highest"
              value={scale.high}
              error={crossed && 'More than the darkest'}
              onChange={(high) => onScale({ ...scale, high })}
            />
          </Stack>
        </Popover.Dropdown>
      </Popover>
    </HeatLegend>
  );
}
