import { Button, Group, ScrollArea, Stack, Text } from '@mantine/core';
import type { ClipboardEvent, ReactElement } from 'react';
import { MOST_TABLE_POINTS } from '../../shared/bench/io-config';
import { pastedPoints, type DraftPoint } from '../../shared/bench/scale-draft';
import { api } from '../api';
import { BusyButton } from '../components/BusyButton';
import { NumberField } from '../components/NumberField';
import { showError } from '../notices';

export interface PointsProps {
  channel: string;
  rawUnit: string | undefined;
  unit: string;
  points: DraftPoint[];
  onChange(change: (points: DraftPoint[]) => DraftPoint[]): void;
}

interface PointRowProps extends PointsProps {
  index: number;
  /** Of the two fields, and of the point in its button. */
  names: [reading: string, value: string, point: string];
  labelled?: boolean;
}

function PointRow(props: PointRowProps): ReactElement {
  const { channel, rawUnit, unit, points, onChange, index, names, labelled } = props;
  const edit = (change: DraftPoint): void =>
    onChange((now) => now.map((point, at) => (at === index ? { ...point, ...change } : point)));
  const named = (name: string) => (labelled ? { label: name } : { 'aria-label': name, placeholder: name });
  return (
    <Group gap="xs" align="flex-end" wrap="nowrap">
      <NumberField
        optional
        {...named(names[0])}
        unit={rawUnit}
        value={points[index]?.reading}
        onChange={(reading) => edit({ reading })}
      />
      <BusyButton
        variant="default"
        px="xs"
        flex="none"
        aria-label={`Read now for ${names[2]}`}
        work={async () => edit({ reading: await api.devices.unscaledReading(channel) })}
      >
        Read now
      </BusyButton>
      <NumberField
        optional
        {...named(names[1])}
        unit={unit}
        value={points[index]?.shown}
        onChange={(shown) => edit({ shown })}
      />
    </Group>
  );
}

export function TwoPoints(props: PointsProps): ReactElement {
  return (
    <>
      <PointRow {...props} labelled index={0} names={['First reading', 'First value', 'the first point']} />
      <PointRow
        {...props}
        labelled
        index={1}
        names={['Second reading', 'Second value', 'the second point']}
      />
    </>
  );
}

export function TableOfPoints(props: PointsProps): ReactElement {
  const { points, onChange } = props;
  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData.getData('text/plain').trim();
    if (!/[\r\n]/.test(text)) return;
    event.preventDefault();
    try {
      const pasted = pastedPoints(text);
      onChange(() => pasted);
    } catch (error) {
      showError(error, 'The table was not pasted');
    }
  };
  return (
    <>
      <ScrollArea.Autosize mah={210} type="auto" offsetScrollbars="present" onPaste={paste}>
        <Stack gap={4}>
          {points.map((_, index) => (
            <PointRow
              key={index}
              {...props}
              index={index}
              names={[`Reading ${index + 1}`, `Value ${index + 1}`, `point ${index + 1}`]}
            />
          ))}
        </Stack>
      </ScrollArea.Autosize>
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <Button
          variant="default"
          size="compact-sm"
          flex="none"
          disabled={points.length >= MOST_TABLE_POINTS}
          onClick={() => onChange((now) => [...now, {}])}
        >
          Add a point
        </Button>
        <Text size="xs" c="dimmed">
          Or paste two columns, readings first. Empty rows are left out. Outside the table there is no value.
        </Text>
      </Group>
    </>
  );
}
