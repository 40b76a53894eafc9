import { ActionIcon, Button, Card, Group, Modal, Stack, Text, Title } from '@mantine/core';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { NamedPosition } from '../../shared/bench/axis-config';
import { formatPosition } from '../../shared/bench/axis-state';
import { api } from '../api';
import { useBench } from '../bench-store';
import { confirm } from '../components/confirm';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { attempt } from '../notices';
import { PositionForm } from './PositionForm';

async function remove(name: string): Promise<void> {
  const message = 'The stages do not move, and nothing else is lost.';
  if (!(await confirm({ title: `Delete "${name}"?`, message, confirmLabel: 'Delete', danger: true }))) return;
  await attempt(api.motion.deletePosition({ name }));
}

export function NamedPositions({ axes }: { axes: readonly JogAxis[] }): ReactElement {
  const positions = useBench(({ bench }) => bench?.config.positions) ?? [];
  const [form, setForm] = useState<{ renaming?: string }>();
  const axisNamed = (name: string): JogAxis | undefined => axes.find((axis) => axis.name === name);
  const describe = ({ axis, position }: NamedPosition['axes'][number]): string => {
    const unit = axisNamed(axis)?.description?.unit;
    return `${axis} ${unit ? formatPosition(position, unit) : '(not connected)'}`;
  };

  return (
    <Card p="sm">
      <Group justify="space-between" mb={6}>
        <Title order={2} size="h4">
          Named positions
        </Title>
        <Button size="compact-xs" variant="light" onClick={() => setForm({})}>
          Save this position
        </Button>
      </Group>
      {positions.length === 0 && (
        <Text size="sm" c="dimmed">
          Move to a place that you will come back to, such as where you load a plate, and save it.
        </Text>
      )}
      <Stack gap={4}>
        {positions.map(({ name, axes: targets }) => (
          <Group key={name} role="group" aria-label={name} gap={6} wrap="nowrap">
            <Text size="sm" fw={600} truncate maw="40%" flex="none" title={name}>
              {name}
            </Text>
            <Text size="xs" c="dimmed" truncate flex={1} title={targets.map(describe).join(', ')}>
              {targets.map(describe).join(', ')}
            </Text>
            <Button
              size="compact-xs"
              variant="light"
              flex="none"
              aria-label={`Go to ${name}`}
              disabled={targets.length === 0 || !targets.every(({ axis }) => axisNamed(axis)?.canMove)}
              onClick={() => void attempt(api.motion.moveTo({ targets }))}
            >
              Go
            </Button>
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label={`Rename ${name}`}
              onClick={() => setForm({ renaming: name })}
            >
              <IconPencil size={16} aria-hidden />
            </ActionIcon>
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label={`Delete ${name}`}
              onClick={() => void remove(name)}
            >
              <IconTrash size={16} aria-hidden />
            </ActionIcon>
          </Group>
        ))}
      </Stack>
      <Modal
        opened={form !== undefined}
        onClose={() => setForm(undefined)}
        title={form?.renaming ? 'Rename the position' : 'Save this position'}
      >
        {form && (
          <PositionForm
            axes={axes}
            positions={positions}
            renaming={form.renaming}
            onClose={() => setForm(undefined)}
          />
        )}
      </Modal>
    </Card>
  );
}
