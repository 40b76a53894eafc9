import { Badge, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { isAtEnd, endsAtSoftLimit, positionDecimals } from '../../../shared/bench/axis-state';
import { formatNumber } from '../../../shared/numbers';
import { unitLabel } from '../../../shared/motion/units';
import classes from './jog.module.css';
import type { JogAxis } from './use-jog-axes';

function conditionOf(axis: JogAxis): [words: string, color: string] | undefined {
  const { quality, description, position, moving, warnings } = axis;
  if (quality === 'failed' || !description || position === undefined) return ['No answer', 'red'];
  if (quality === 'old') return ['Old value', 'orange'];
  if (moving) return ['Moving', 'blue'];
  if (!description.homed) return ['Not homed', 'orange'];
  if (description.parked) return ['Parked', 'gray'];
  if (warnings.some(({ flag }) => !flag.startsWith('N'))) return ['Warning', 'orange'];
  const atLimit = ([1, -1] as const).some(
    (way) => endsAtSoftLimit(description, way) && isAtEnd(description, position, way),
  );
  return atLimit ? ['Soft limit', 'orange'] : undefined;
}

/** A position that is old, failed or without a reference is greyed, and a badge says which. */
export function Readout({ axis }: { axis: JogAxis }): ReactElement {
  const { name, position, unit, quality, description } = axis;
  const [words, color] = conditionOf(axis) ?? [];
  return (
    <div role="group" aria-label={`Axis ${name}`} className={classes.readout}>
      <Group gap={6} wrap="nowrap" h={20}>
        <Text size="sm" fw={600} truncate title={name}>
          {name}
        </Text>
        {words && (
          <Badge size="sm" variant="light" color={color} flex="none" title={axis.problem}>
            {words}
          </Badge>
        )}
      </Group>
      <output
        aria-label={`Position of ${name}`}
        aria-live="off"
        className={classes.position}
        data-doubtful={quality !== 'live' || !description?.homed || undefined}
        data-failed={quality === 'failed' || undefined}
      >
        {position === undefined ? '–' : formatNumber(position, positionDecimals(unit))}
        {description && <span className={classes.unit}> {unitLabel(unit)}</span>}
      </output>
    </div>
  );
}
