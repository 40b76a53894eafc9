import { Button, Loader, Menu, type ButtonProps } from '@mantine/core';
import { IconChevronDown, IconFileExport, IconFileSpreadsheet, IconFileTypePdf } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { attempt, attemptSave } from '../notices';
import { saveReport } from '../report/save-report';
import { ExportDialog } from './ExportDialog';

/** The ways to hand a run on: as CSV, as a report and as a workbook. */
export function ExportButton({ runId, ...look }: { runId: number } & ButtonProps): ReactElement {
  const [asked, setAsked] = useState<{ run: RunDetails; workbook: boolean }>();
  const [printing, setPrinting] = useState<AbortController>();
  const ask = (workbook: boolean): void =>
    void attempt(api.runs.get(runId)).then((run) => setAsked(run && { run, workbook }));
  const print = (): void => {
    const canceller = new AbortController();
    setPrinting(canceller);
    void attemptSave(saveReport(runId, canceller.signal).finally(() => setPrinting(undefined)));
  };
  return (
    <>
      <Menu position="bottom-end" shadow="md">
        <Menu.Target>
          <Button
            {...look}
            variant="default"
            leftSection={printing && <Loader size={14} aria-hidden />}
            rightSection={<IconChevronDown size={14} aria-hidden />}
          >
            Report
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item
            leftSection={<IconFileTypePdf size={16} aria-hidden />}
            onClick={printing ? () => printing.abort() : print}
          >
            {printing ? 'Cancel the PDF report' : 'PDF report…'}
          </Menu.Item>
          <Menu.Item leftSection={<IconFileSpreadsheet size={16} aria-hidden />} onClick={() => ask(true)}>
            Excel workbook…
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <Button leftSection={<IconFileExport size={16} aria-hidden />} {...look} onClick={() => ask(false)}>
        Export CSV…
      </Button>
      {asked && (
        <ExportDialog
          {...asked}
          onCsv={() => setAsked({ ...asked, workbook: false })}
          onClose={() => setAsked(undefined)}
        />
      )}
    </>
  );
}
