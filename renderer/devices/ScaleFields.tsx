import { Group, SegmentedControl, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { twoPointScale } from '../../shared/bench/edits';
import type { InputConfig } from '../../shared/bench/io-config';
import { BenchlineError } from '../../shared/errors';
import { api } from '../api';
import { BusyButton } from '../components/BusyButton';
import { NumberField } from '../components/NumberField';

const MODES = [
  { value: 'none', label: 'None' },
  { value: 'linear', label: 'Gain and offset' },
  { value: 'points', label: 'Two points' },
] as const;

interface Point {
  reading?: number;
  shown?: number;
}

interface ScaleDraft {
  mode: (typeof MODES)[number]['value'];
  unit: string;
  gain: number;
  offset: number;
  /** The unit of reading that the saved gain was made for. The module may have another range by now. */
  from: string | undefined;
  first: Point;
  second: Point;
}

export function draftOfScale(scale: InputConfig['scale']): ScaleDraft {
  const { unit = '', gain = 1, offset = 0, from } = scale ?? {};
  return { mode: scale ? 'linear' : 'none', unit, gain, offset, from, first: {}, second: {} };
}

export function scaleOf(
  { mode, unit, gain, offset, from, first, second }: ScaleDraft,
  rawUnit: string | undefined,
): InputConfig['scale'] {
  if (mode === 'none') return undefined;
  const pair = ({ reading = NaN, shown = NaN }: Point): [number, number] => [reading, shown];
  const line = mode === 'linear' ? { gain, offset } : twoPointScale(pair(first), pair(second));
  if (!line)
    throw new BenchlineError(
      'invalid-input',
      'Fill in both points. Their readings must differ, and so must their values.',
    );
  return { ...line, unit: unit.trim(), from: mode === 'linear' ? (from ?? rawUnit) : (rawUnit ?? from) };
}

interface ScaleFieldsProps {
  channel: string;
  rawUnit: string | undefined;
  draft: ScaleDraft;
  onChange(change: (draft: ScaleDraft) => ScaleDraft): void;
}

function PointFields({
  which,
  channel,
  rawUnit,
  draft,
  onChange,
}: ScaleFieldsProps & { which: 'first' | 'second' }): ReactElement {
  const edit = (change: Point): void =>
    onChange((now) => ({ ...now, [which]: { ...now[which], ...change } }));
  const word = which === 'first' ? 'First' : 'Second';
  return (
    <Group gap="xs" align="flex-end" wrap="nowrap">
      <NumberField
        optional
        label={`${word} reading`}
        unit={rawUnit}
        value={draft[which].reading}
        onChange={(value) => edit({ reading: value })}
      />
      <BusyButton
        variant="default"
        px="xs"
        flex="none"
        aria-label={`Read now for the ${which} point`}
        work={async () => edit({ reading: await api.devices.unscaledReading(channel) })}
      >
        Read now
      </BusyButton>
      <NumberField
        optional
        label={`${word} value`}
        unit={draft.unit}
        value={draft[which].shown}
        onChange={(shown) => edit({ shown })}
      />
    </Group>
  );
}

export function ScaleFields(props: ScaleFieldsProps): ReactElement {
  const { rawUnit, draft, onChange } = props;
  const gainPer = draft.from ?? rawUnit;
  const edit = (change: Partial<ScaleDraft>): void => onChange((now) => ({ ...now, ...change }));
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
          placeholder="kPa"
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
              onChange={(gain) => edit({ gain })}
            />
            <NumberField
              label="Offset"
              unit={draft.unit}
              value={draft.offset}
              onChange={(offset) => edit({ offset })}
            />
          </SimpleGrid>
          <Text size="sm" c="dimmed">
            Shown value = gain × reading + offset
          </Text>
        </>
      )}
      {draft.mode === 'points' && (
        <>
          <PointFields {...props} which="first" />
          <PointFields {...props} which="second" />
        </>
      )}
    </Stack>
  );
}
