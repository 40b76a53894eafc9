import { Button, Group, Loader, Text } from '@mantine/core';
import { IconZoomReset } from '@tabler/icons-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import type { Span } from '../../shared/chart/reduce';
import { clamp } from '../../shared/numbers';
import type { RunTraces } from '../../shared/runs/chart';
import { api } from '../api';
import { Chart } from '../components/chart/Chart';
import { attempt } from '../notices';

const REFRESH_MS = 400;
/** While a run grows, reading all of it again and again would keep main busy. */
const LIVE_SPAN_MS = 600_000;

/** Such as "12.5 s" or "1:03:05". */
function formatElapsed(atMs: number, stepMs: number, endMs: number): string {
  const decimals = clamp(Math.ceil(3 - Math.log10(stepMs || 1000)), 0, 3);
  if (endMs < 120_000) return `${(atMs / 1000).toFixed(decimals)} s`;
  const totalS = Number((atMs / 1000).toFixed(decimals));
  const seconds = (totalS % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  const minutes = String(Math.floor(totalS / 60) % 60).padStart(2, '0');
  return `${Math.floor(totalS / 3600)}:${minutes}:${seconds}`;
}

/** A stored run over its elapsed time. With `live`, it follows the run as that grows. */
export function RunChart({ runId, live }: { runId: number; live: boolean }): ReactElement {
  const [columns, setColumns] = useState(800);
  const [span, setSpan] = useState<Span>();
  const [shown, setShown] = useState<RunTraces>();
  const [loading, setLoading] = useState(true);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const load = async (): Promise<void> => {
      const traces = await attempt(
        api.runs.traces({ id: runId, span, columns, lastMs: live ? LIVE_SPAN_MS : undefined }),
      );
      if (!wanted) return;
      setShown(traces);
      setLoading(false);
      if (traces && live && !span) timer = setTimeout(() => void load(), REFRESH_MS);
    };
    void load();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [runId, span, columns, live]);
  // A digital input has no unit, and would add an axis of its own beside the measured values.
  const traces = useMemo(() => {
    const all = shown?.traces ?? [];
    return all.map((trace) => ({ ...trace, startsHidden: !trace.unit && all.some(({ unit }) => unit) }));
  }, [shown]);
  const zoom = (to: Span | undefined): void => {
    setLoading(true);
    setSpan(to);
  };

  const isEmpty = !span && shown?.traces.every(({ points }) => !points.stats);
  if (isEmpty)
    return (
      <Text size="sm" c="dimmed" m="auto">
        {live ? 'Waiting for readings.' : 'This run has no readings to chart.'}
      </Text>
    );
  return (
    <>
      {shown && (
        <Chart
          label="Readings over elapsed time"
          {...shown}
          traces={traces}
          formatTime={(atMs, stepMs) => formatElapsed(atMs, stepMs, shown.span[1])}
          onZoom={zoom}
          // Never fewer, so that opening a long run does not read it twice.
          onWidth={(width) => setColumns((now) => (width > now * 1.25 ? width : now))}
        />
      )}
      <Group gap="xs" justify="center" h={22} flex="none">
        {loading && <Loader size="xs" role="status" aria-label="Reading the run" />}
        {span ? (
          <Button
            size="compact-xs"
            variant="subtle"
            leftSection={<IconZoomReset size={14} aria-hidden />}
            onClick={() => zoom(undefined)}
          >
            Zoom out
          </Button>
        ) : (
          <Text size="xs" c="dimmed">
            {live ? 'The last 10 minutes. ' : ''}Drag across the chart to zoom.
          </Text>
        )}
      </Group>
    </>
  );
}
