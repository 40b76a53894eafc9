import { Button, type ButtonProps } from '@mantine/core';
import { IconFileExport } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { attempt } from '../notices';
import { ExportDialog } from './ExportDialog';

export function ExportButton({ runId, ...look }: { runId: number } & ButtonProps): ReactElement {
  const [run, setRun] = useState<RunDetails>();
  return (
    <>
      <Button
        leftSection={<IconFileExport size={16} aria-hidden />}
        {...look}
        onClick={() => void attempt(api.runs.get(runId)).then(setRun)}
      >
        Export CSV…
      </Button>
      {run && <ExportDialog run={run} onClose={() => setRun(undefined)} />}
    </>
  );
}
