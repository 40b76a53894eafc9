import { Group, NativeSelect, Pagination, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useCallback, useMemo, useRef, useState, type ReactElement } from 'react';
import { LabelIndex } from '../../shared/analysis/labels';
import type { Grid } from '../../shared/plate/wells';
import { channelHeading } from '../../shared/runs/headings';
import type { RunDetails } from '../../shared/runs/records';
import type { Labels } from '../../shared/scan/protocol';
import { api } from '../api';
import { PlateView } from '../components/plate/PlateView';
import { SavePictureButton } from '../components/SavePictureButton';
import classes from './runs.module.css';
import { useLoaded } from './use-loaded';

/** What the plate view needs under the plate, for its legend. */
const LEGEND_HEIGHT = 60;

export function RunPlate({
  run,
  plate,
  labels,
}: {
  run: RunDetails;
  plate: Grid;
  labels?: Labels;
}): ReactElement {
  const map = useMemo(() => new LabelIndex(labels), [labels]);
  const [channel, setChannel] = useState(run.channels[0]?.name ?? '');
  const [cycle, setCycle] = useState(1);
  const { ref, height } = useElementSize();
  const picture = useRef<HTMLDivElement>(null);
  const loaded = useLoaded(
    useCallback(async () => {
      const unit = run.channels.find(({ name }) => name === channel)?.unit ?? '';
      return { ...(await api.runs.plate({ id: run.id, channel, cycle })), unit };
    }, [run, channel, cycle]),
  );
  return (
    <>
      <Group gap="xs">
        <NativeSelect
          size="xs"
          aria-label="Channel"
          data={run.channels.map((shown) => ({ value: shown.name, label: channelHeading(shown) }))}
          value={channel}
          onChange={(event) => setChannel(event.currentTarget.value)}
        />
        {run.places?.includes('site') && (
          <Text size="xs" c="dimmed">
            Each well shows the mean of its sites.
          </Text>
        )}
        {loaded && loaded.cycles > 1 && (
          <>
            <Text size="xs" ml="auto">
              Cycle
            </Text>
            <Pagination
              size="sm"
              total={loaded.cycles}
              value={cycle}
              onChange={setCycle}
              getControlProps={(control) => ({ 'aria-label': `${control} cycle` })}
            />
          </>
        )}
        <SavePictureButton compact target={picture} name={`Heat map of run ${run.id}`} runId={run.id} />
      </Group>
      <div ref={ref} className={classes.picture}>
        {loaded && (
          <div ref={picture}>
            <PlateView
              plate={plate}
              label="Heat map"
              heat={loaded}
              describe={(well) =>
                [...map.valuesOf(well), loaded.reasons.get(well)].filter(Boolean).join(', ')
              }
              maxHeight={height - LEGEND_HEIGHT}
            />
          </div>
        )}
      </div>
    </>
  );
}
