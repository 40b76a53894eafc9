import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { PlateEdit } from '../../shared/analysis/edits';
import type { AnalysisResult, WellResult } from '../../shared/analysis/result';
import { formatCell, wellColumns } from '../../shared/analysis/tables';
import { api } from '../api';
import { Form } from '../components/Form';
import { attempt } from '../notices';
import { Facts, Hint } from '../scan/parts';
import { readableHeading } from './readable';

interface WellDialogProps {
  runId: number;
  running: boolean;
  result: AnalysisResult;
  well: WellResult;
  labels: string;
  onClose(): void;
}

/** One well's results, and the way to leave it out or put it back. */
export function WellDialog({ runId, running, result, well, labels, onClose }: WellDialogProps): ReactElement {
  const [reason, setReason] = useState('');
  const isOut = well.flags.includes('left-out');
  const submit = (): void => {
    const edit: PlateEdit = isOut
      ? { kind: 'put-back', well: well.well }
      : { kind: 'leave-out', well: well.well, reason };
    onClose();
    void attempt(api.analysis.edit({ id: runId, edits: [edit] }));
  };
  const facts = wellColumns(result).map(([heading, cellOf]): [string, string] => [
    readableHeading(heading),
    formatCell(cellOf(well)),
  ]);
  return (
    <Modal opened title={`Well ${well.well}`} closeOnClickOutside={false} onClose={onClose}>
      <Form onSubmit={submit}>
        <Stack gap="sm">
          <Facts label="Results of the well" facts={[['Labels', labels], ...facts]} />
          {running && <Hint>A well can be left out once the scan has ended.</Hint>}
          {!running && !isOut && (
            <TextInput
              data-autofocus
              label="Why leave it out?"
              description="The reason is kept with the run. So is the reading."
              placeholder="Such as an air bubble"
              maxLength={500}
              value={reason}
              onChange={(event) => setReason(event.currentTarget.value)}
            />
          )}
          <Group justify="end">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" disabled={running || (!isOut && reason.trim() === '')}>
              {isOut ? 'Put back' : 'Leave out'}
            </Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
