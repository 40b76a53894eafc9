import { Group, NativeSelect, Pagination, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useCallback, useState, type ReactElement } from 'react';
import type { Grid } from '../../shared/plate/wells';
import { channelHeading } from '../../shared/runs/headings';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { PlateView } from '../components/plate/PlateView';
import classes from './runs.module.css';
import { useLoaded } from './use-loaded';

/** What the plate view needs under the plate, for its legend. */
const LEGEND_HEIGHT = 60;

export function RunPlate({ run, plate }: { run: RunDetails; plate: Grid }): ReactElement {
  const [channel, setChannel] = useState(run.channels[0]?.name ?? '');
  const [cycle, setCycle] = useState(1);
  const { ref, height } = useElementSize();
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
      </Group>
      <div ref={ref} className={classes.picture}>
        {loaded && (
          <PlateView
            plate={plate}
            label="Heat map"
            heat={loaded}
            describe={(well) => loaded.labels.get(well) ?? ''}
            maxHeight={height - LEGEND_HEIGHT}
          />
        )}
      </div>
    </>
  );
}
