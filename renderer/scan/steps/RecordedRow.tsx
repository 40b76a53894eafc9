import { ActionIcon, Group, Text } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { Place } from '../../../shared/ipc/scan-stage';
import { GoButton } from './GoButton';

interface RecordedProps {
  name: string;
  detail: string;
  place: Place;
  onRemove(): void;
}

export function RecordedRow({ name, detail, place, onRemove }: RecordedProps): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" role="group" aria-label={`Recorded ${name}`}>
      <Text size="sm" fw={600} maw={110} truncate flex="none">
        {name}
      </Text>
      <Text size="xs" flex={1}>
        {detail}
      </Text>
      <GoButton place={place} name={`Go back to ${name}`}>
        Go
      </GoButton>
      <ActionIcon variant="subtle" color="gray" size="sm" aria-label={`Remove ${name}`} onClick={onRemove}>
        <IconTrash size={16} aria-hidden />
      </ActionIcon>
    </Group>
  );
}
