import { useElementSize, useMergedRef } from '@mantine/hooks';
import { memo, useCallback, useEffect, useMemo, useState, type ReactElement } from 'react';
import {
  CartesianGrid,
  Legend,
  Line,
  LineChart,
  ReferenceArea,
  Tooltip,
  XAxis,
  YAxis,
  type MouseHandlerDataParam,
} from 'recharts';
import { axesOf, type AxisChoices } from '../../../shared/chart/axes';
import type { Span } from '../../../shared/chart/reduce';
import { timeTicks } from '../../../shared/chart/scales';
import classes from './Chart.module.css';
import { Cursor } from './Cursor';
import { MarkLayer } from './MarkLayer';
import { TraceLayer } from './TraceLayer';
import { TraceLegend } from './TraceLegend';
import { penOf, type Mark, type Trace } from './traces';
import { LimitLayer, marginsOf, RULE, TICK, ValueAxes } from './ValueAxes';

export interface ChartProps {
  /** What it shows, for screen readers. */
  label: string;
  /** Already reduced: see `Reducer`. */
  traces: readonly Trace[];
  span: Span;
  marks?: readonly Mark[];
  choices?: AxisChoices;
  /** `stepMs` is how far apart the times around it are, so that it can leave out needless digits. */
  formatTime(atMs: number, stepMs: number): string;
  /** Added to a time before it is rounded for a tick. */
  tickOffsetMs?: number;
  /** The user dragged across this span. */
  onZoom?(span: Span): void;
  /** How many pixel columns to reduce to. */
  onWidth?(columns: number): void;
}

// recharts moves its cursor from one row of data to the next. These rows are shares of the width and never change,
// so new readings cost it nothing.
const STOPS = 400;
const STOP_ROWS = Array.from({ length: STOPS + 1 }, (_, index) => ({ share: index / STOPS }));
const UNIT_RANGE = [0, 1];
/** Room for two rows of marks' words. */
const TOP_PX = 34;
/** Below this, a lane has room for three numbers only. */
const LOW_LANE_PX = 130;
const NO_MARKS: Mark[] = [];

/** The same object for as long as its content is the same, since recharts lays itself out again for each new one. */
function useStable<Value>(value: Value): Value {
  const text = JSON.stringify(value);
  return useMemo(() => JSON.parse(text) as Value, [text]);
}

const CursorRows = memo(function CursorRows(): ReactElement {
  return (
    <>
      <XAxis dataKey="share" type="number" domain={UNIT_RANGE} height={0} hide />
      <YAxis yAxisId="cursor" domain={UNIT_RANGE} width={0} hide />
      <Line
        dataKey="share"
        yAxisId="cursor"
        stroke="none"
        dot={false}
        activeDot={false}
        isAnimationActive={false}
      />
    </>
  );
});

/** Readings over time, with an axis for each unit. It fills its parent. */
export function Chart(props: ChartProps): ReactElement {
  const { label, span, marks = NO_MARKS, choices, formatTime, tickOffsetMs, onZoom, onWidth } = props;
  const { ref: sizeRef, width, height } = useElementSize<HTMLDivElement>();
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);
  const ref = useMergedRef(sizeRef, setFrame);
  const [toggled, setToggled] = useState<readonly string[]>([]);
  const [drag, setDrag] = useState<{ start: number; end: number }>();
  const columns = Math.round(width);
  useEffect(() => {
    if (columns > 0) onWidth?.(columns);
  }, [columns, onWidth]);

  const { all, shown, axes } = useMemo(() => {
    const all = props.traces.map((trace, index) => ({
      ...trace,
      pen: penOf(index, trace.color),
      hidden: toggled.includes(trace.name) !== Boolean(trace.startsHidden),
    }));
    const shown = all.filter(({ hidden }) => !hidden);
    const laneCount = choices?.lanes ? new Set(shown.map(({ unit }) => unit)).size : 1;
    return {
      all,
      shown,
      axes: axesOf(shown, choices, laneCount > 1 && height / laneCount < LOW_LANE_PX ? 2 : 5),
    };
  }, [props.traces, toggled, choices, height]);
  const stableAxes = useStable(axes);
  const margin = useStable({ top: TOP_PX, bottom: 0, ...marginsOf(axes) });
  const entries = useStable(all.map(({ name, unit, pen, hidden }) => ({ name, unit, pen, hidden })));
  const toggle = useCallback(
    (name: string) =>
      setToggled((names) => (names.includes(name) ? names.filter((n) => n !== name) : [...names, name])),
    [],
  );
  const legend = useMemo(
    () => <Legend content={<TraceLegend entries={entries} onToggle={toggle} />} />,
    [entries, toggle],
  );

  const lengthMs = span[1] - span[0];
  const timeAt = (share: number): number => span[0] + share * lengthMs;
  const ticks = timeTicks(span, Math.max(2, width / 130), tickOffsetMs);
  const stepMs = (ticks[1] ?? span[1]) - (ticks[0] ?? span[0]);
  const shareOf = ({ activeLabel }: MouseHandlerDataParam): number => Number(activeLabel);
  const endDrag = (): void => {
    if (drag && Math.abs(drag.end - drag.start) > 0.01) {
      onZoom?.([timeAt(Math.min(drag.start, drag.end)), timeAt(Math.max(drag.start, drag.end))]);
    }
    setDrag(undefined);
  };

  return (
    <div ref={ref} className={classes.chart} role="figure" aria-label={label}>
      {frame && width > 0 && (
        <LineChart
          width={width}
          height={height}
          style={{ position: 'absolute', cursor: onZoom && 'crosshair' }}
          data={STOP_ROWS}
          margin={margin}
          aria-label="Chart. The arrow keys move the cursor."
          onMouseDown={(at) =>
            onZoom && shareOf(at) >= 0 && setDrag({ start: shareOf(at), end: shareOf(at) })
          }
          onMouseMove={(at) => shareOf(at) >= 0 && setDrag((now) => now && { ...now, end: shareOf(at) })}
          onMouseUp={endDrag}
          onMouseLeave={endDrag}
        >
          <CursorRows />
          <CartesianGrid xAxisId="time" stroke={RULE} strokeOpacity={0.5} horizontal={false} syncWithTicks />
          <XAxis
            xAxisId="time"
            dataKey="share"
            type="number"
            domain={[span[0], span[1]]}
            allowDataOverflow
            ticks={ticks}
            interval={0}
            tickFormatter={(atMs: number) => formatTime(atMs, stepMs)}
            tick={TICK}
            stroke={RULE}
          />
          <ValueAxes axes={stableAxes} />
          <TraceLayer frame={frame} traces={shown} span={span} axes={axes} />
          <LimitLayer traces={shown} axes={axes} />
          <MarkLayer marks={marks} span={span} />
          {drag && (
            <ReferenceArea yAxisId="cursor" x1={drag.start} x2={drag.end} fill="#339af0" fillOpacity={0.2} />
          )}
          <Tooltip
            isAnimationActive={false}
            wrapperStyle={{ zIndex: 1 }}
            cursor={{ stroke: TICK.fill }}
            content={({ active, label: share }) =>
              active && (
                <Cursor
                  traces={shown}
                  marks={marks}
                  atMs={timeAt(Number(share))}
                  reachMs={lengthMs / STOPS / 2}
                  time={formatTime(timeAt(Number(share)), lengthMs / STOPS)}
                />
              )
            }
          />
          {legend}
        </LineChart>
      )}
    </div>
  );
}
