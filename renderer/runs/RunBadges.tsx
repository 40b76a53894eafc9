import { Badge } from '@mantine/core';
import type { ReactElement } from 'react';
import type { RunStatus, RunSummary } from '../../shared/runs/records';

const STATUS: Record<RunStatus, { words: string; color: string }> = {
  running: { words: 'Running', color: 'blue' },
  completed: { words: 'Completed', color: 'teal' },
  aborted: { words: 'Aborted', color: 'orange' },
  failed: { words: 'Failed', color: 'red' },
  interrupted: { words: 'Interrupted', color: 'orange' },
};

export function RunBadges({
  run,
}: {
  run: Pick<RunSummary, 'status' | 'verdict' | 'simulated'>;
}): ReactElement {
  const { words, color } = STATUS[run.status];
  return (
    <>
      <Badge flex="none" variant="light" color={color}>
        {words}
      </Badge>
      {run.verdict && (
        <Badge flex="none" c="white" color={run.verdict === 'pass' ? 'teal' : 'red'}>
          {run.verdict === 'pass' ? 'Pass' : 'Fail'}
        </Badge>
      )}
      {run.simulated && (
        <Badge flex="none" variant="default">
          Simulated
        </Badge>
      )}
    </>
  );
}
