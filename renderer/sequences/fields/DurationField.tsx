import { Group } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { isFormula } from '../../../shared/sequence/amounts';
import { LONGEST_WAIT_S, type Amount } from '../../../shared/sequence/step';
import { AmountField } from './AmountField';
import { Choice } from './controls';

const TIME_UNITS = { s: 1, min: 60, h: 3600 };
type TimeUnit = keyof typeof TIME_UNITS;

interface DurationProps {
  label: string;
  seconds: Amount;
  onChange(seconds: Amount): void;
}

function roundestUnit(seconds: Amount): TimeUnit {
  if (isFormula(seconds) || seconds === 0) return 's';
  return (['h', 'min'] as const).find((unit) => seconds % TIME_UNITS[unit] === 0) ?? 's';
}

/** A formula is always in seconds. */
export function DurationField({ label, seconds, onChange }: DurationProps): ReactElement {
  const [unit, setUnit] = useState(() => roundestUnit(seconds));
  const size = TIME_UNITS[unit];
  return (
    <Group gap={4} wrap="nowrap" align="start">
      <AmountField
        w={64}
        label={label}
        min={0}
        max={LONGEST_WAIT_S / size}
        size={size}
        unit={isFormula(seconds) ? 's' : undefined}
        value={seconds}
        onChange={onChange}
      />
      {!isFormula(seconds) && (
        <Choice<TimeUnit>
          label={`Unit of ${label}`}
          value={unit}
          options={[
            ['s', 's'],
            ['min', 'min'],
            ['h', 'h'],
          ]}
          onChange={(next) => {
            setUnit(next);
            onChange(Math.min(Number((seconds / size).toPrecision(12)) * TIME_UNITS[next], LONGEST_WAIT_S));
          }}
        />
      )}
    </Group>
  );
}
