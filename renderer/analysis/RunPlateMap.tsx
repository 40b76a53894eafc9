import { Button, Group, SegmentedControl, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { create } from 'zustand';
import { editsBetween, type PlateSetup } from '../../shared/analysis/plate-state';
import type { Grid } from '../../shared/plate/wells';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { BusyButton } from '../components/BusyButton';
import { showDone } from '../notices';
import classes from './analysis.module.css';
import { PlateEditor, type EditorPart } from './PlateEditor';

const PARTS: EditorPart[] = ['Plate map', 'Analysis'];

/** Changes that are not saved yet, by run. They outlast a look at another tab or screen. */
export const useUnsaved = create<Record<number, PlateSetup | undefined>>(() => ({}));

export function RunPlateMap({
  run,
  plate,
  stored,
}: {
  run: RunDetails;
  plate: Grid;
  stored: PlateSetup;
}): ReactElement {
  const { id, status } = run;
  const unsaved = useUnsaved((drafts) => drafts[id]);
  const [part, setPart] = useState<EditorPart>('Plate map');
  /** What was saved last, shown until the store has given it back. */
  const [sent, setSent] = useState<{ over: PlateSetup; setup: PlateSetup }>();
  const saved = sent?.over === stored ? sent.setup : { labels: stored.labels, analysis: stored.analysis };
  const setup = unsaved ?? saved;
  const edits = unsaved ? editsBetween(saved, unsaved) : [];
  const keep = (next: PlateSetup | undefined): void =>
    useUnsaved.setState({ [id]: next && editsBetween(saved, next).length > 0 ? next : undefined });
  const save = async (): Promise<void> => {
    await api.analysis.edit({ id, edits });
    setSent({ over: stored, setup });
    keep(undefined);
    showDone('Saved. The change is among the run’s events.');
  };
  return (
    <PlateEditor
      {...{ plate, setup, part }}
      channels={run.channels}
      pictureHeight="max(220px, 100vh - 400px)"
      onChange={keep}
    >
      {(tools, picture) => (
        <>
          <div className={classes.split}>
            <div className={classes.tools}>
              <SegmentedControl size="xs" data={PARTS} value={part} onChange={setPart} />
              {tools}
            </div>
            <div className={classes.wide}>{picture}</div>
          </div>
          <Group gap="xs" wrap="nowrap" data-keep-clear>
            <Text size="xs" c="dimmed" flex={1}>
              {status === 'running'
                ? 'Changes can be saved once the scan has ended.'
                : 'The readings never change. What you save is kept as an event of the run.'}
            </Text>
            <Button variant="default" size="xs" disabled={edits.length === 0} onClick={() => keep(undefined)}>
              Discard changes
            </Button>
            <BusyButton size="xs" disabled={edits.length === 0 || status === 'running'} work={save}>
              Save changes
            </BusyButton>
          </Group>
        </>
      )}
    </PlateEditor>
  );
}
