import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import type { RunDetails } from '../../../shared/runs/records';
import { api } from '../../api';
import { showRun } from '../../runs/store';
import { useAnswer } from '../hooks';
import { Notice } from '../parts';

const SCANS = { kind: 'scan' } as const;

async function newestIfInterrupted(filter: typeof SCANS): Promise<RunDetails | undefined> {
  const [newest] = (await api.runs.list({ filter, count: 1 })).runs;
  return newest?.status === 'interrupted' ? api.runs.get(newest.id) : undefined;
}

/** After a crash the wizard opens at Review, where Start would read the whole plate again. */
export function InterruptedScan(): ReactNode {
  const run = useAnswer(newestIfInterrupted, SCANS)?.value;
  // A camera's frames are matched by their order, so only readings can be resumed.
  if (!run || run.channels.length === 0) return null;
  return (
    <Notice kind="info">
      The last scan, "{run.name}", was interrupted. Its readings are kept.{' '}
      <Anchor component="button" inherit underline="always" onClick={() => showRun(run.id)}>
        Resume it in Runs
      </Anchor>
    </Notice>
  );
}
