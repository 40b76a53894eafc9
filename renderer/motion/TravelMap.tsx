import { Button, Card, Group, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { formatPosition, formatSpan } from '../../shared/bench/axis-state';
import { clamp } from '../../shared/numbers';
import { api } from '../api';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { attempt } from '../notices';
import { isDoubtful, isKnown, mapScale, type KnownAxis } from './map-scale';
import classes from './motion.module.css';
import { TableMap, type Place } from './TableMap';

function TravelBar({ axis }: { axis: KnownAxis }): ReactElement {
  const { name, unit, position, description } = axis;
  const scale = mapScale(axis, 0, 100);
  const bar = (span: 'travel' | 'allowed'): Record<string, string | number> => {
    const [start, size] = scale.extent(description[span]);
    return { x: `${start}%`, width: `${size}%`, y: 4, height: 8, rx: 3 };
  };
  return (
    <Group gap="xs" wrap="nowrap">
      <Text size="xs" fw={600} w={70} truncate title={name}>
        {name}
      </Text>
      <svg
        height={16}
        overflow="visible"
        style={{ flex: 1, minWidth: 0 }}
        role="img"
        aria-label={`Travel of ${name}`}
      >
        <rect className={classes.travel} {...bar('travel')} />
        <rect className={classes.allowed} data-limited={description.softLimits && true} {...bar('allowed')} />
        <circle
          className={classes.here}
          data-doubtful={isDoubtful(axis)}
          cx={`${clamp(scale.toPixel(position), 0, 100)}%`}
          cy={8}
          r={5}
        />
      </svg>
      <Text size="xs" c="dimmed" w={axis.unit === 'native' ? undefined : 150} ta="right" visibleFrom="lg">
        {formatSpan(description.travel, unit)}
      </Text>
    </Group>
  );
}

/** A click only picks a place. Moving there takes a second one, so that a stray click moves nothing. */
export function TravelMap({ axes }: { axes: readonly JogAxis[] }): ReactElement {
  const [picked, setPicked] = useState<Place>();
  const [x, y] = ['x', 'y'].map((role) => axes.find((axis) => axis.kind === 'table' && axis.role === role));
  const hasTable = isKnown(x) && isKnown(y);
  const others = axes.filter(isKnown).filter((axis) => !hasTable || axis.kind !== 'table');

  return (
    <Card p="sm">
      <Group justify="space-between" wrap="nowrap" h={26} mb={4}>
        <Title order={2}>Travel</Title>
        {hasTable && picked ? (
          <Button
            size="compact-sm"
            disabled={!x.canMove || !y.canMove}
            onClick={() => {
              const targets = [
                { axis: x.name, position: picked[0] },
                { axis: y.name, position: picked[1] },
              ];
              setPicked(undefined);
              void attempt(api.motion.moveTo({ targets }));
            }}
          >
            Go to {formatPosition(picked[0], x.unit)}, {formatPosition(picked[1], y.unit)}
          </Button>
        ) : (
          <Text size="xs" c="dimmed" truncate>
            {hasTable && 'Click the map to pick a place. '}Dashes mark soft limits.
          </Text>
        )}
      </Group>
      {hasTable && <TableMap x={x} y={y} picked={picked} onPick={setPicked} />}
      <Stack gap={hasTable ? 4 : 'md'} mt={6}>
        {others.map((axis) => (
          <TravelBar key={axis.name} axis={axis} />
        ))}
      </Stack>
    </Card>
  );
}
