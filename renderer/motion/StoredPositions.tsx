import { Button, Group, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatPosition } from '../../shared/bench/axis-state';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { Readout } from '../components/jog/Readout';
import { attempt } from '../notices';
import type { KnownAxis } from './map-scale';
import { ReadingState } from './ReadingState';
import { useReading } from './use-reading';

export function StoredPositions({ axis }: { axis: KnownAxis }): ReactElement {
  const { name, unit, canMove } = axis;
  const reading = useReading(api.motion.storedPositions, name);
  if (!reading.value) return <ReadingState reading={reading} />;

  const store = async (slot: number, held: number): Promise<void> => {
    const message = `It holds ${formatPosition(held, unit)} now.`;
    if (held !== 0 && !(await confirm({ title: `Replace slot ${slot}?`, message, confirmLabel: 'Replace' })))
      return;
    await reading.change(api.motion.storePosition({ axis: name, slot }));
  };

  return (
    <>
      <Group mb="md" wrap="nowrap">
        <Readout axis={axis} />
        <Text size="xs" c="dimmed" flex={2}>
          The device keeps these itself, also without power, and other programs can use them. A slot that was
          never used holds 0.
        </Text>
      </Group>
      <SimpleGrid cols={2} spacing="xl" verticalSpacing={6}>
        {reading.value.map((position, index) => (
          <Group key={index} role="group" aria-label={`Slot ${index + 1}`} gap={6} wrap="nowrap">
            <Text size="sm" c="dimmed" w={52}>
              Slot {index + 1}
            </Text>
            <Text size="sm" flex={1}>
              {formatPosition(position, unit)}
            </Text>
            <Button
              size="compact-xs"
              variant="default"
              disabled={!canMove || reading.isBusy}
              onClick={() => void store(index + 1, position)}
            >
              Store here
            </Button>
            <Button
              size="compact-xs"
              variant="light"
              disabled={!canMove}
              onClick={() => void attempt(api.motion.moveToStored({ axis: name, slot: index + 1 }))}
            >
              Go
            </Button>
          </Group>
        ))}
      </SimpleGrid>
    </>
  );
}
