import { Badge } from '@mantine/core';
import type { ReactElement } from 'react';
import { STATUS_NAMES } from '../../shared/runs/facts';
import type { RunStatus, RunSummary } from '../../shared/runs/records';

const STATUS_COLORS: Record<RunStatus, string> = {
  running: 'blue',
  completed: 'teal',
  aborted: 'orange',
  failed: 'red',
  interrupted: 'orange',
};

export function RunBadges({
  run,
}: {
  run: Pick<RunSummary, 'status' | 'verdict' | 'simulated'>;
}): ReactElement {
  return (
    <>
      <Badge flex="none" variant="light" color={STATUS_COLORS[run.status]}>
        {STATUS_NAMES[run.status]}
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
