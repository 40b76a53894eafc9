import { Group, Text } from '@mantine/core';
import { useCallback, useState, type ReactElement, type RefObject } from 'react';
import type { LiveXy as XyView } from '../../shared/bench/live-state';
import { api } from '../api';
import { XyChart } from '../components/chart/XyChart';
import { settleXy, XyControls } from '../components/chart/XyControls';
import { useRepeat } from '../use-repeat';
import { useLiveChoices } from './choices';
import { useLive } from './store';

const REFRESH_MS = 500;

/** A channel against an analog output or another channel, over the time that is chosen. */
export function LiveXy({ picture }: { picture: RefObject<HTMLDivElement | null> }): ReactElement {
  const { inputs = [], outputs = [] } = useLive((store) => store.state) ?? {};
  const shown = useLive((store) => store.held ?? store.windowMs);
  const axisOf = ({ name, unit = '' }: { name: string; unit?: string }) => ({ name, unit });
  const ys = inputs.map(axisOf);
  const setPoints = outputs.filter(
    ({ kind, name }) => kind === 'analog' && !ys.some((input) => input.name === name),
  );
  const xs = [...setPoints.map(axisOf), ...ys];
  const choice = settleXy(
    { xs, ys },
    useLiveChoices((choices) => choices.xy),
  );
  const { x, y, fit } = choice;
  const [view, setView] = useState<XyView>();
  useRepeat(
    useCallback(async () => setView(x ? await api.live.xy({ shown, x, y: [y] }) : undefined), [shown, x, y]),
    REFRESH_MS,
  );
  return (
    <>
      <Group gap="xs" mt={8}>
        <XyControls xs={xs} ys={ys} choice={choice} onChange={(xy) => useLiveChoices.setState({ xy })} />
        {view && !view.whole && (
          <Text size="xs" c="dimmed">
            Only the newest readings are kept one by one. Record to plot a longer time.
          </Text>
        )}
      </Group>
      <div ref={picture} style={{ flex: 1, minHeight: 0, marginTop: 8 }}>
        {view && <XyChart data={view} fit={fit} />}
      </div>
    </>
  );
}
