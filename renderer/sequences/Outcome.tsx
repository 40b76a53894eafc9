import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import type { RunOutcome } from '../../shared/runs/records';
import { ExportButton } from '../runs/ExportButton';
import { RunBadges } from '../runs/RunBadges';
import { showRun } from '../runs/store';

export function Outcome({
  progress,
  outcome,
}: {
  progress: SequenceProgress;
  outcome: RunOutcome;
}): ReactElement {
  return (
    <Stack gap={4}>
      <Group gap={6} role="status">
        <RunBadges run={{ ...outcome, simulated: progress.onTwin }} />
        <Group gap={6} ml="auto" wrap="nowrap">
          <Button size="xs" variant="subtle" onClick={() => showRun(progress.runId)}>
            Show in Runs
          </Button>
          <ExportButton runId={progress.runId} size="xs" />
        </Group>
      </Group>
      {outcome.message && (
        <Text size="xs" c={outcome.status === 'failed' ? 'red' : 'dimmed'}>
          {outcome.message}
        </Text>
      )}
    </Stack>
  );
}
