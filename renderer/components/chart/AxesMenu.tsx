import { Button, Group, Popover, Stack, Switch, Text } from '@mantine/core';
import { IconArrowAutofitHeight } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { AxisChoices } from '../../../shared/chart/axes';
import { NumberField } from '../NumberField';

interface AxesMenuProps {
  units: readonly string[];
  choices: AxisChoices;
  onChange(choices: AxisChoices): void;
}

/** Lanes, and a fixed range for each unit. */
export function AxesMenu({ units, choices, onChange }: AxesMenuProps): ReactElement {
  const { lanes = false, ranges = [] } = choices;
  const rows = [...new Set(units)].map((unit) => ranges.find((range) => range.unit === unit) ?? { unit });
  const fixed = rows.some(({ low, high }) => (low ?? high) !== undefined);
  const set = (row: (typeof ranges)[number]): void =>
    onChange({ lanes, ranges: [...ranges.filter(({ unit }) => unit !== row.unit), row] });
  return (
    <Popover position="bottom-end" shadow="md" width={320} trapFocus returnFocus>
      <Popover.Target>
        <Button
          size="xs"
          variant={fixed ? 'light' : 'default'}
          leftSection={<IconArrowAutofitHeight size={16} aria-hidden />}
        >
          {fixed ? 'Axes (fixed)' : 'Axes'}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <Switch
            label="One lane for each unit"
            checked={lanes}
            onChange={() => onChange({ ranges, lanes: !lanes })}
          />
          {rows.map((row) => {
            const name = row.unit || 'No unit';
            const field = { size: 'xs', flex: 1, optional: true, placeholder: 'Auto' } as const;
            return (
              <div key={row.unit}>
                <Group gap={6} wrap="nowrap" align="start">
                  <Text size="sm" w={64} mt={4} truncate title={name}>
                    {name}
                  </Text>
                  <NumberField
                    {...field}
                    aria-label={`${name} from`}
                    value={row.low}
                    onChange={(low) => set({ ...row, low })}
                  />
                  <Text size="sm" mt={4}>
                    to
                  </Text>
                  <NumberField
                    {...field}
                    aria-label={`${name} to`}
                    value={row.high}
                    onChange={(high) => set({ ...row, high })}
                  />
                </Group>
                {(row.low ?? -Infinity) >= (row.high ?? Infinity) && (
                  <Text size="xs" c="red" role="alert">
                    The second number must be the greater.
                  </Text>
                )}
              </div>
            );
          })}
          {fixed && (
            <Button size="compact-xs" variant="subtle" onClick={() => onChange({ lanes })}>
              Fit every axis to the readings
            </Button>
          )}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
