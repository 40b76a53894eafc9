import { ActionIcon, Button, Card, Group, SegmentedControl, Tooltip } from '@mantine/core';
import {
  IconChevronLeft,
  IconChevronRight,
  IconPlayerPause,
  IconPlayerPlay,
  IconZoomIn,
  IconZoomOut,
} from '@tabler/icons-react';
import { memo, useMemo, useRef, type ReactElement, type RefObject } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { channelsOf } from '../../shared/bench/channels';
import type { LiveView } from '../../shared/bench/live-state';
import { isoTime, offsetMinAt } from '../../shared/runs/time';
import { clamp } from '../../shared/numbers';
import { useBench } from '../bench-store';
import { AxesMenu } from '../components/chart/AxesMenu';
import { Chart } from '../components/chart/Chart';
import { ChartKind } from '../components/chart/ChartKind';
import { SavePictureButton } from '../components/SavePictureButton';
import { useRepeat } from '../use-repeat';
import { useAxisChoices, useLiveChoices } from './choices';
import { LiveXy } from './LiveXy';
import { follow, hold, moveSpan, refreshView, setColumns, useLive, WINDOWS } from './store';

const MOVES = [
  { label: 'Earlier', Picture: IconChevronLeft, scale: 1, shift: -0.5 },
  { label: 'Zoom in', Picture: IconZoomIn, scale: 0.5, shift: 0 },
  { label: 'Zoom out', Picture: IconZoomOut, scale: 2, shift: 0 },
  { label: 'Later', Picture: IconChevronRight, scale: 1, shift: 0.5 },
];

function clockTime(wallMs: number, stepMs: number): string {
  const end = stepMs >= 60_000 ? 16 : stepMs >= 1000 ? 19 : stepMs >= 100 ? 21 : 22;
  const time = Math.round(wallMs);
  return isoTime({ wallMs: time, offsetMin: offsetMinAt(time) }).slice(11, end);
}

const Controls = memo(function Controls(): ReactElement {
  const windowMs = useLive((store) => store.windowMs);
  const paused = useLive((store) => store.held !== undefined);
  const Picture = paused ? IconPlayerPlay : IconPlayerPause;
  return (
    <>
      <SegmentedControl
        size="xs"
        aria-label="Time shown"
        data={WINDOWS.map(({ label, ms }) => ({ label, value: String(ms) }))}
        value={String(windowMs)}
        onChange={(value) => follow(Number(value))}
      />
      <Button
        size="xs"
        variant={paused ? 'filled' : 'default'}
        leftSection={<Picture size={16} aria-hidden />}
        onClick={() => (paused ? follow() : moveSpan(1, 0))}
      >
        {paused ? 'Back to live' : 'Pause'}
      </Button>
      <ActionIcon.Group mr="auto" data-repeats>
        {MOVES.map(({ label, Picture, scale, shift }) => (
          <Tooltip key={label} label={label}>
            <ActionIcon variant="default" size={30} aria-label={label} onClick={() => moveSpan(scale, shift)}>
              <Picture size={16} />
            </ActionIcon>
          </Tooltip>
        ))}
      </ActionIcon.Group>
    </>
  );
});

const Traces = memo(function Traces({ view }: { view: LiveView }): ReactElement {
  const config = useBench(({ bench }) => bench?.config);
  const [choices] = useAxisChoices();
  const traces = useMemo(() => {
    const inputs = useLive.getState().state?.inputs ?? [];
    const hasAnalog = inputs.some(({ kind }) => kind === 'analog');
    return inputs.flatMap(({ name, unit = '', color, kind }) => {
      const points = view.points.get(name);
      const limits = config && channelsOf(config).find((channel) => channel.name === name)?.alarm;
      return points
        ? { name, unit, color, points, limits, startsHidden: hasAnalog && kind !== 'analog' }
        : [];
    });
  }, [view, config]);
  return (
    <Chart
      label="Readings over time"
      traces={traces}
      span={view.span}
      marks={view.events}
      choices={choices}
      formatTime={(atMs, stepMs) => clockTime(atMs + view.wallOffsetMs, stepMs)}
      tickOffsetMs={view.wallOffsetMs + offsetMinAt(Date.now()) * 60_000}
      onZoom={hold}
      onWidth={setColumns}
    />
  );
});

const Axes = memo(function Axes(): ReactElement {
  const units = useLive(useShallow(({ state }) => state?.inputs.map(({ unit = '' }) => unit) ?? []));
  const [choices, setChoices] = useAxisChoices();
  return <AxesMenu units={units} choices={choices} onChange={setChoices} />;
});

const Tools = memo(function Tools({
  isXy,
  picture,
}: {
  isXy: boolean;
  picture: RefObject<HTMLElement | null>;
}): ReactElement {
  return (
    <Group gap={8}>
      <ChartKind isXy={isXy} onChange={(isXy) => useLiveChoices.setState({ isXy })} />
      <Controls />
      {!isXy && <Axes />}
      <SavePictureButton target={picture} name="Live chart" />
    </Group>
  );
});

export const LiveChart = memo(function LiveChart(): ReactElement {
  const view = useLive((store) => store.state && store.view);
  const shown = useLive((store) => store.held ?? store.windowMs);
  const isXy = useLiveChoices((choices) => choices.isXy);
  const picture = useRef<HTMLDivElement>(null);
  // About as often as the traces move by a few pixels.
  useRepeat(refreshView, typeof shown === 'number' ? clamp(shown / 250, 100, 1000) : 1000, shown);
  return (
    <Card flex={1} miw={0} p="sm">
      <Tools isXy={isXy} picture={picture} />
      {isXy ? (
        <LiveXy picture={picture} />
      ) : (
        <div ref={picture} style={{ flex: 1, minHeight: 0, marginTop: 8 }}>
          {view && <Traces view={view} />}
        </div>
      )}
    </Card>
  );
});
