import { Alert, Badge, Button, Card, Group, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { DEFAULT_BAUD, PROTOCOL_LABELS, roleOf } from '../../shared/bench/protocols';
import { removeLine } from '../../shared/bench/edits';
import { suggestsSlowAdapter, type LineState } from '../../shared/bench/state';
import { TIMED } from '../components/PageTitle';
import { AxisList } from './AxisList';
import { framingOf } from './LineSerialFields';
import { ModuleCard } from './ModuleCard';
import { RemoveButton } from './RemoveButton';
import { SlowLine } from './SlowLine';
import { Terminal } from './Terminal';
import { later } from '../later';

const LineDialog = later('LineDialog');

const STATUS: Record<LineState['status'], [words: string, color: string]> = {
  open: ['Connected', 'teal'],
  connecting: ['Connecting', 'gray'],
  down: ['Down, retrying', 'red'],
  closed: ['Closed', 'gray'],
};

export function LineCard({ config, state }: { config: BenchConfig; state: LineState }): ReactElement | null {
  const [open, setOpen] = useState<'settings' | 'terminal'>();
  const line = config.lines.find(({ name }) => name === state.name);
  if (!line) return null;
  const { name, protocol, baud = DEFAULT_BAUD[protocol] } = line;
  const [words, color] = STATUS[state.status];
  const placed = [...config.modules, ...config.inputs, ...config.outputs].filter(
    (item) => item.line === name,
  );
  const addresses = [...new Set(placed.map(({ address }) => address))].sort((a, b) => a - b);
  const { roundTrip } = state;
  const close = (): void => setOpen(undefined);
  const facts = [
    name !== PROTOCOL_LABELS[protocol] && PROTOCOL_LABELS[protocol],
    state.endpoint,
    !state.endpoint.includes('://') && `${baud} baud`,
    !state.endpoint.includes('://') && framingOf(line) !== '8N1' && framingOf(line),
  ];

  return (
    <Card component="section" aria-label={`Line ${name}`}>
      <Stack gap="xs">
        <Group gap="xs" wrap="nowrap">
          <Title order={2} lineClamp={1} maw="40%" {...TIMED}>
            {name}
          </Title>
          <Badge variant="light" color={color} flex="none">
            {words}
          </Badge>
          <Text size="xs" c="dimmed" flex={1} truncate>
            {facts.filter(Boolean).join(' · ')}
          </Text>
          {roundTrip && (
            <Text size="xs" c="dimmed" flex="none">
              Round trip {Math.max(1, Math.round(roundTrip.totalMs))} ms
            </Text>
          )}
          {roundTrip && !config.simulated && suggestsSlowAdapter(roundTrip) && (
            <SlowLine delayMs={roundTrip.delayMs} />
          )}
          <Button size="compact-sm" variant="subtle" onClick={() => setOpen('settings')}>
            Port
          </Button>
          <Button size="compact-sm" variant="subtle" onClick={() => setOpen('terminal')}>
            Terminal
          </Button>
          <RemoveButton what={`the line "${name}"`} change={(bench) => removeLine(bench, name)} />
        </Group>
        {state.problem && <Alert color="red">{state.problem}</Alert>}
        {addresses.map((address) => (
          <ModuleCard
            key={address}
            config={config}
            place={{ line: name, address }}
            protocol={protocol}
            lineIsDown={state.status !== 'open'}
          />
        ))}
        {roleOf(protocol) === 'motion' && (
          <AxisList config={config} line={name} connecting={state.status === 'connecting'} />
        )}
      </Stack>
      {open === 'settings' && <LineDialog line={line} onClose={close} />}
      {open === 'terminal' && <Terminal line={line} onClose={close} />}
    </Card>
  );
}
