import { Button, Group, Loader, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { Curve } from '../../../shared/find/curve';
import { api } from '../../api';
import { Plot } from '../../components/see/Plot';
import { attempt } from '../../notices';
import classes from '../scan.module.css';
import { leaveSearch, type SearchState } from './search-store';

function CurveView({ title, unit, points, foundMm }: Curve): ReactElement {
  const sorted = [...points].sort(([a], [b]) => a - b);
  const [fromMm, toMm] = [sorted[0]?.[0] ?? 0, sorted.at(-1)?.[0] ?? 0];
  return (
    <div className={classes.curve}>
      <Text size="xs" ta="right" truncate flex="none">
        {title}
      </Text>
      <Plot
        dots
        label={`Curve: ${title}`}
        points={sorted}
        unit={unit}
        marks={foundMm}
        span={[fromMm, toMm]}
        ends={[fromMm.toFixed(2), `${toMm.toFixed(2)} mm`]}
      />
    </div>
  );
}

/** What a search is reading, and what came of it. */
export function SearchView({ phase, text, curves }: SearchState): ReactElement {
  const searching = phase === 'searching';
  return (
    <div className={classes.search}>
      <Group gap={6} wrap="nowrap" align="flex-start">
        <div className={classes.searchIcon} aria-hidden>
          {searching && <Loader size={16} />}
          {phase === 'found' && <IconCircleCheck size={18} color="var(--mantine-color-teal-text)" />}
          {phase === 'failed' && <IconAlertTriangle size={18} color="var(--mantine-color-red-text)" />}
        </div>
        <Text size={phase === 'failed' ? 'xs' : 'sm'} flex={1} role="status" aria-label="Search">
          {text}
        </Text>
        <Button
          size="compact-xs"
          flex="none"
          variant={searching ? 'outline' : 'default'}
          color={searching ? 'red' : undefined}
          onClick={searching ? () => void attempt(api.scan.stopSearch()) : leaveSearch}
        >
          {searching ? 'Stop' : 'Close'}
        </Button>
      </Group>
      <div className={classes.curves}>
        {curves.map((curve, index) => curve.points.length > 0 && <CurveView key={index} {...curve} />)}
      </div>
    </div>
  );
}
