import { ActionIcon, Button, Card, Group, SegmentedControl, Tooltip } from '@mantine/core';
import {
  IconChevronLeft,
  IconChevronRight,
  IconPlayerPause,
  IconPlayerPlay,
  IconZoomIn,
  IconZoomOut,
} from '@tabler/icons-react';
import { memo, useMemo, useRef, type ReactElement } from 'react';
import type { LiveView } from '../../shared/bench/live-state';
import { isoTime, offsetMinAt } from '../../shared/runs/time';
import { clamp } from '../../shared/numbers';
import { Chart } from '../components/chart/Chart';
import { SavePictureButton } from '../components/SavePictureButton';
import { useRepeat } from '../use-repeat';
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
      <ActionIcon.Group mr="auto">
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
  const traces = useMemo(() => {
    const inputs = useLive.getState().state?.inputs ?? [];
    const hasAnalog = inputs.some(({ kind }) => kind === 'analog');
    return inputs.flatMap(({ name, unit = '', color, kind }) => {
      const points = view.points.get(name);
      return points ? { name, unit, color, points, startsHidden: hasAnalog && kind !== 'analog' } : [];
    });
  }, [view]);
  return (
    <Chart
      label="Readings over time"
      traces={traces}
      span={view.span}
      marks={view.events}
      formatTime={(atMs, stepMs) => clockTime(atMs + view.wallOffsetMs, stepMs)}
      tickOffsetMs={view.wallOffsetMs + offsetMinAt(Date.now()) * 60_000}
      onZoom={hold}
      onWidth={setColumns}
    />
  );
});

export const LiveChart = memo(function LiveChart(): ReactElement {
  const view = useLive((store) => store.state && store.view);
  const shown = useLive((store) => store.held ?? store.windowMs);
  const picture = useRef<HTMLDivElement>(null);
  // About as often as the traces move by a few pixels.
  useRepeat(refreshView, typeof shown === 'number' ? clamp(shown / 250, 100, 1000) : 1000, shown);
  return (
    <Card flex={1} miw={0} p="sm">
      <Group gap="xs">
        <Controls />
        <SavePictureButton target={picture} name="Live chart" />
      </Group>
      <div ref={picture} style={{ flex: 1, minHeight: 0, marginTop: 8 }}>
        {view && <Traces view={view} />}
      </div>
    </Card>
  );
});
