import { Button, Group, Loader, Text } from '@mantine/core';
import { IconZoomReset } from '@tabler/icons-react';
import { useCallback, useEffect, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Span } from '../../shared/chart/reduce';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { Chart } from '../components/chart/Chart';
import { XyChart } from '../components/chart/XyChart';
import { SavePictureButton } from '../components/SavePictureButton';
import { attempt } from '../notices';
import { choicesFor, useChartChoices, type ChartChoices } from './chart-choices';
import { formatElapsed, loadTimeData, loadXyData } from './chart-data';
import { ChartTools } from './ChartTools';
import classes from './runs.module.css';
import { useLoaded } from './use-loaded';

const REFRESH_MS = 400;
/** While a run grows, reading all of it again and again would keep main busy. */
const LIVE_SPAN_MS = 600_000;

interface KindProps {
  run: RunDetails;
  choices: ChartChoices;
  live: boolean;
}

/** Loads again and again while `repeats`, and rests for at least as long as each load took. */
function useReloaded<Data>(load: () => Promise<Data>, repeats: boolean): { data?: Data; loading: boolean } {
  const [shown, setShown] = useState<{ data?: Data; from?: unknown }>({});
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const turn = async (): Promise<void> => {
      const startMs = performance.now();
      const data = await attempt(load());
      if (!wanted) return;
      setShown({ data, from: load });
      if (data && repeats)
        timer = setTimeout(() => void turn(), Math.max(REFRESH_MS, performance.now() - startMs));
    };
    void turn();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [load, repeats]);
  return { data: shown.data, loading: shown.from !== load };
}

interface FrameProps {
  run: RunDetails;
  loading: boolean;
  leftOut?: string[];
  hint?: ReactNode;
  /** The chart, or why there is none. */
  children: ReactNode;
}

function Frame({ run, loading, leftOut = [], hint, children }: FrameProps): ReactElement {
  const picture = useRef<HTMLDivElement>(null);
  if (typeof children === 'string' && !loading)
    return (
      <Text size="sm" c="dimmed" m="auto">
        {children}
      </Text>
    );
  return (
    <>
      {leftOut.length > 0 && (
        <Text size="xs" c="orange" role="status">
          {leftOut.join(' ')}
        </Text>
      )}
      <div ref={picture} className={classes.chart}>
        {typeof children !== 'string' && children}
      </div>
      <Group gap="xs" justify="center" h={22} flex="none" wrap="nowrap">
        {loading && <Loader size="xs" role="status" aria-label="Reading the run" />}
        {hint}
        <SavePictureButton compact target={picture} name={`${run.name} run ${run.id}`} runId={run.id} />
      </Group>
    </>
  );
}

function OverTime({ run, choices: { y, others, axes }, live }: KindProps): ReactElement {
  const [columns, setColumns] = useState(800);
  const [span, setSpan] = useState<Span>();
  const lastMs = live ? LIVE_SPAN_MS : undefined;
  const { data, loading } = useReloaded(
    useCallback(
      () => loadTimeData(run, { y, others }, { span, columns, lastMs }, 'chart'),
      [run, y, others, span, columns, lastMs],
    ),
    live && !span,
  );
  const isEmpty = !span && data?.traces.every(({ points }) => !points.stats);
  const hint = span ? (
    <Button
      size="compact-xs"
      variant="subtle"
      leftSection={<IconZoomReset size={14} aria-hidden />}
      onClick={() => setSpan(undefined)}
    >
      Zoom out
    </Button>
  ) : (
    <Text size="xs" c="dimmed" truncate>
      {live ? 'The last 10 minutes. ' : ''}Drag across the chart to zoom.
    </Text>
  );
  const why = live ? 'Waiting for readings.' : 'This run has no readings to chart.';
  return (
    <Frame run={run} loading={loading} leftOut={data?.leftOut} hint={hint}>
      {isEmpty
        ? why
        : data && (
            <Chart
              label="Readings over elapsed time"
              {...data}
              choices={axes}
              formatTime={(atMs, stepMs) => formatElapsed(atMs, stepMs, data.span[1])}
              onZoom={setSpan}
              // Never fewer, so that opening a long run does not read it twice.
              onWidth={(width) => setColumns((now) => (width > now * 1.25 ? width : now))}
            />
          )}
    </Frame>
  );
}

function AgainstAnother({ run, choices: { x, y, others, fit }, live }: KindProps): ReactElement {
  const { data, loading } = useReloaded(
    useCallback(() => loadXyData(run, { x, y, others }, 'chart'), [run, x, y, others]),
    live,
  );
  const why = live ? 'Waiting for readings.' : `No row of this run has both "${y}" and "${x}".`;
  return (
    <Frame run={run} loading={loading} leftOut={data?.leftOut}>
      {data?.series.every(({ count }) => count === 0) ? why : data && <XyChart data={data} fit={fit} />}
    </Frame>
  );
}

/** A stored run over its elapsed time, or one channel against another. With `live`, it follows the run as that grows. */
export function RunChart({
  runId,
  live,
  tools,
}: {
  runId: number;
  live: boolean;
  tools?: boolean;
}): ReactNode {
  // Read again at the end, by when a unit may have been learnt or a channel added.
  const run = useLoaded(useCallback(() => api.runs.get(runId), [runId, live])); // eslint-disable-line react-hooks/exhaustive-deps
  const chosen = useChartChoices((all) => all[runId]);
  const choices = useMemo(() => run && choicesFor(run, chosen), [run, chosen]);
  if (!run || !choices) return undefined;
  const Kind = choices.isXy ? AgainstAnother : OverTime;
  return (
    <>
      {tools && <ChartTools run={run} choices={choices} />}
      <Kind run={run} choices={choices} live={live} />
    </>
  );
}
