import { Button, Card, Group, Table, Title } from '@mantine/core';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { remembers, type ComputedConfig } from '../../shared/bench/computed-config';
import { limitWords, readingWords } from '../../shared/bench/scaling';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { attempt } from '../notices';
import { ComputedDialog } from './ComputedDialog';
import { RemoveButton } from './RemoveButton';
import { useLatest } from './use-latest';

async function reset(name: string): Promise<void> {
  const message = 'Its total starts again from 0, and its averages and rates forget their past.';
  if (await confirm({ title: `Reset "${name}"?`, message, confirmLabel: 'Reset' }))
    await attempt(api.devices.resetComputed(name));
}

export function ComputedCard({ channels }: { channels: readonly ComputedConfig[] }): ReactElement {
  const [editing, setEditing] = useState<ComputedConfig>();
  const latest = useLatest();
  const card = useRef<HTMLDivElement>(null);
  // A channel is added from the heading, however far down the page is scrolled.
  useEffect(() => void card.current?.scrollIntoView({ block: 'nearest' }), [channels.length]);
  const row = (channel: ComputedConfig): ReactElement => {
    const { name, formula, unit, alarm } = channel;
    const reading = latest(name);
    return (
      <Table.Tr key={name}>
        <Table.Th scope="row" w="20%" fw={600} style={{ overflowWrap: 'anywhere' }}>
          {name}
        </Table.Th>
        <Table.Td c="dimmed" style={{ overflowWrap: 'anywhere' }}>
          = {formula}
          {alarm && ` · alarm ${limitWords(alarm, unit)}`}
        </Table.Td>
        <Table.Td w={130} ta="right" title={reading?.value === null ? reading.reason : undefined}>
          {typeof reading?.value === 'number' ? readingWords(reading.value, unit) : 'No value'}
        </Table.Td>
        <Table.Td w={150}>
          <Group gap={4} justify="flex-end" wrap="nowrap">
            {remembers(channel) && (
              <Button
                size="compact-xs"
                variant="subtle"
                aria-label={`Reset ${name}`}
                onClick={() => void reset(name)}
              >
                Reset
              </Button>
            )}
            <Button
              size="compact-xs"
              variant="subtle"
              aria-label={`Edit ${name}`}
              onClick={() => setEditing(channel)}
            >
              Edit
            </Button>
            <RemoveButton
              what={`the computed channel "${name}"`}
              message="Its formula and alarm are forgotten. Stored runs are kept."
              change={(bench) => ({
                ...bench,
                computed: bench.computed?.filter((other) => other.name !== name),
              })}
            />
          </Group>
        </Table.Td>
      </Table.Tr>
    );
  };
  return (
    <Card ref={card} component="section" aria-label="Computed channels">
      <Title order={2}>Computed channels</Title>
      <Table verticalSpacing={2} horizontalSpacing={0} layout="fixed" withRowBorders={false} mt={4}>
        <Table.Tbody>{channels.map(row)}</Table.Tbody>
      </Table>
      {editing && <ComputedDialog channel={editing} onClose={() => setEditing(undefined)} />}
    </Card>
  );
}
