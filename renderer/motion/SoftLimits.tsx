import { ActionIcon, Button, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { IconCurrentLocation } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { formatSpan, positionDecimals, type Span } from '../../shared/bench/axis-state';
import { ambiguityOf, formatNumber, parseTypedNumber } from '../../shared/numbers';
import { unitLabel } from '../../shared/motion/units';
import { api } from '../api';
import { Form } from '../components/Form';
import { attempt } from '../notices';
import { isDoubtful, type KnownAxis } from './map-scale';

export function SoftLimits({ axis }: { axis: KnownAxis }): ReactElement {
  const { name, unit, position, description } = axis;
  const { softLimits, travel } = description;
  const saved = [0, 1].map((end) => (softLimits ? formatNumber(softLimits[end] ?? 0) : ''));
  const [texts, setTexts] = useState(saved);
  // An end that is left empty is the end of the travel.
  const [low, high] = texts.map((text, end) => (text.trim() === '' ? travel[end] : parseTypedNumber(text)));
  const limits: Span | undefined =
    low !== undefined && high !== undefined && low < high ? [low, high] : undefined;
  const isEdited = texts.some((text, end) => text !== saved[end]);
  const isLocked = !axis.isFree || unit === 'native';
  const type = (end: number, text: string): void =>
    setTexts(texts.map((old, index) => (index === end ? text : old)));
  const save = (next: Span | undefined): void =>
    void attempt(api.motion.setSoftLimits({ axis: name, limits: next }));

  return (
    <Form onSubmit={() => isEdited && save(texts.some((text) => text.trim()) ? limits : undefined)}>
      <Stack gap={6}>
        <Group justify="space-between" gap={0}>
          <Title order={2} size="h4">
            Soft limits
          </Title>
          <Text size="xs" c={isEdited ? 'orange' : 'dimmed'}>
            {isEdited ? 'Not applied yet' : softLimits ? formatSpan(softLimits, unit) : 'None'}
          </Text>
        </Group>
        <Group gap={6} grow>
          {['Lower', 'Upper'].map((word, end) => (
            <TextInput
              key={word}
              size="xs"
              inputMode="decimal"
              label={`${word} limit (${unitLabel(unit)})`}
              disabled={isLocked}
              value={texts[end]}
              error={!limits}
              onChange={(event) => type(end, event.currentTarget.value)}
              rightSection={
                <ActionIcon
                  size="sm"
                  variant="subtle"
                  aria-label={`Use this position as the ${word.toLowerCase()} limit`}
                  title="Use this position"
                  disabled={isLocked || axis.moving || isDoubtful(axis)}
                  onClick={() => type(end, formatNumber(position, positionDecimals(unit)))}
                >
                  <IconCurrentLocation size={14} aria-hidden />
                </ActionIcon>
              }
            />
          ))}
        </Group>
        {!limits && (
          <Text size="xs" c="red" role="alert">
            {texts.map((text) => ambiguityOf(text)).find(Boolean) ??
              'Enter two numbers, the lower one first.'}
          </Text>
        )}
        <Group gap={6} grow>
          <Button type="submit" size="xs" variant="light" disabled={isLocked || !limits || !isEdited}>
            Apply limits
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={!axis.isFree}
            onClick={() => {
              setTexts(['', '']);
              save(undefined);
            }}
          >
            Remove limits
          </Button>
        </Group>
      </Stack>
    </Form>
  );
}
