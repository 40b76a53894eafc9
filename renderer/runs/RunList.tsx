import { Button, Card, Group, SegmentedControl, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { KIND_NAMES } from '../../shared/runs/facts';
import type { RunKind, RunSummary } from '../../shared/runs/records';
import { RunBadges } from './RunBadges';
import classes from './runs.module.css';
import { RUNS_AT_A_TIME, search, useRuns } from './store';
import { factsOf } from './words';

const KINDS = [
  { value: 'all', label: 'All' },
  ...Object.entries(KIND_NAMES).map(([value, name]) => ({ value, label: `${name}s` })),
];

function Filters(): ReactElement {
  const { text = '', kind = 'all', from = '', to = '' } = useRuns((state) => state.filter);
  return (
    <Stack gap={6} p="xs">
      <TextInput
        type="search"
        aria-label="Search runs"
        placeholder="Name, operator, sample or serial"
        leftSection={<IconSearch size={16} aria-hidden />}
        maxLength={500}
        value={text}
        onChange={(event) => search({ text: event.currentTarget.value })}
      />
      <SegmentedControl
        size="xs"
        aria-label="Kind of run"
        data={KINDS}
        value={kind}
        onChange={(value) => search({ kind: value === 'all' ? undefined : (value as RunKind) })}
      />
      <Group gap={6} grow>
        <TextInput
          size="xs"
          type="date"
          label="From"
          value={from}
          onChange={(event) => search({ from: event.currentTarget.value })}
        />
        <TextInput
          size="xs"
          type="date"
          label="To"
          value={to}
          onChange={(event) => search({ to: event.currentTarget.value })}
        />
      </Group>
    </Stack>
  );
}

function RunItem({ run, chosen }: { run: RunSummary; chosen: boolean }): ReactElement {
  const who = [run.operator, run.sampleId].filter(Boolean).join(' · ');
  return (
    <li>
      <UnstyledButton
        className={classes.run}
        aria-current={chosen || undefined}
        onClick={() => useRuns.setState({ chosenId: run.id })}
      >
        <Text size="sm" fw={600} truncate>
          {run.name}
        </Text>
        <Text size="xs" c="dimmed">
          {factsOf(run)}
        </Text>
        <Group gap={4} mt={4} wrap="nowrap">
          <RunBadges run={run} />
          <Text size="xs" c="dimmed" truncate>
            {who}
          </Text>
        </Group>
      </UnstyledButton>
    </li>
  );
}

export function RunList({ shownId }: { shownId: number | undefined }): ReactElement {
  const { runs = [], total } = useRuns();
  return (
    <Card w={330} flex="none" p={0}>
      <Filters />
      <ul className={classes.list} aria-label="Runs">
        {runs.map((run) => (
          <RunItem key={run.id} run={run} chosen={run.id === shownId} />
        ))}
        {total > runs.length && (
          <li>
            <Button
              fullWidth
              variant="subtle"
              onClick={() => useRuns.setState({ count: runs.length + RUNS_AT_A_TIME })}
            >
              Show older runs ({total - runs.length} more)
            </Button>
          </li>
        )}
      </ul>
    </Card>
  );
}
