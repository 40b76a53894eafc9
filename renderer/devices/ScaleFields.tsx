import { SegmentedControl, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ScaleDraft } from '../../shared/bench/scale-draft';
import { NumberField } from '../components/NumberField';
import { TableOfPoints, TwoPoints, type PointsProps } from './ScalePoints';

const MODES = [
  { value: 'none', label: 'None' },
  { value: 'linear', label: 'Gain and offset' },
  { value: 'points', label: 'Two points' },
  { value: 'table', label: 'Table' },
] as const;

interface ScaleFieldsProps {
  channel: string;
  rawUnit: string | undefined;
  draft: ScaleDraft;
  onChange(change: (draft: ScaleDraft) => ScaleDraft): void;
}

export function ScaleFields({ channel, rawUnit, draft, onChange }: ScaleFieldsProps): ReactElement {
  const gainPer = draft.from ?? rawUnit;
  const edit = (change: Partial<ScaleDraft>): void => onChange((now) => ({ ...now, ...change }));
  const pointsProps = (key: 'points' | 'table'): PointsProps => ({
    channel,
    unit: draft.unit,
    points: draft[key],
    rawUnit: draft.saved?.[key] ? gainPer : rawUnit,
    onChange: (change) => onChange((now) => ({ ...now, [key]: change(now[key]), saved: undefined })),
  });
  return (
    <Stack gap="xs">
      <SegmentedControl
        data={[...MODES]}
        value={draft.mode}
        onChange={(value) => edit({ mode: MODES.find((mode) => mode.value === value)?.value })}
      />
      {draft.mode === 'none' ? (
        <Text size="sm" c="dimmed">
          Readings are shown as the module gives them{rawUnit && `, in ${rawUnit}`}.
        </Text>
      ) : (
        <TextInput
          label="Your unit"
          placeholder="None. Type one, such as kPa"
          maxLength={20}
          value={draft.unit}
          onChange={(event) => edit({ unit: event.currentTarget.value })}
        />
      )}
      {draft.mode === 'linear' && (
        <>
          <SimpleGrid cols={2} spacing="xs">
            <NumberField
              label="Gain"
              unit={gainPer ? `${draft.unit}/${gainPer}` : draft.unit}
              value={draft.gain}
              onChange={(gain) => edit({ gain, saved: undefined })}
            />
            <NumberField
              label="Offset"
              unit={draft.unit}
              value={draft.offset}
              onChange={(offset) => edit({ offset, saved: undefined })}
            />
          </SimpleGrid>
          <Text size="sm" c="dimmed">
            Shown value = gain × reading + offset
          </Text>
        </>
      )}
      {draft.mode === 'points' && <TwoPoints {...pointsProps('points')} />}
      {draft.mode === 'table' && <TableOfPoints {...pointsProps('table')} />}
    </Stack>
  );
}
