import type { ReactElement } from 'react';
import { axesOf, type AxisChoices } from '../../shared/chart/axes';
import { timeTicks } from '../../shared/chart/scales';
import { channelHeading } from '../../shared/runs/headings';
import { Marks } from '../components/chart/MarkLayer';
import { dotsPath, Plot, type PlotScales } from '../components/chart/Plot';
import { Swatch } from '../components/chart/Swatch';
import { penOf, type Pen, type Trace } from '../components/chart/traces';
import { Limits } from '../components/chart/ValueAxes';
import { formatElapsed, type TimeData } from '../runs/chart-data';
import classes from './report.module.css';

export const PAGE_WIDTH_PX = 660;

function TraceLine({
  trace: { points, dots, pen },
  scales,
}: {
  trace: Trace & { pen: Pen };
  scales: PlotScales;
}): ReactElement {
  const { timesMs, values } = points;
  const alone: [number, number][] = [];
  let line = '';
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const [x, y] = [scales.xOf(timesMs[index] ?? 0), scales.yOf(value)];
    const [isFirst, isLast] = [index - 1, index + 1].map((other) => Number.isNaN(values[other] ?? NaN));
    if (dots || (isFirst && isLast)) alone.push([x, y]);
    else line += `${isFirst ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`;
  });
  return (
    <g stroke={pen.color} fill="none">
      <path d={line} strokeWidth={1.25} strokeDasharray={pen.dash.join(' ')} strokeLinejoin="round" />
      <path d={dotsPath(alone)} strokeWidth={4} strokeLinecap="round" />
    </g>
  );
}

/** A chart for each unit, over the same time. */
export function TimePlots({ data, choices }: { data: TimeData; choices: AxisChoices }): ReactElement[] {
  const { span, marks } = data;
  const traces = data.traces
    .map((trace, index) => ({ ...trace, pen: penOf(index, trace.color), hidden: false }))
    .filter(({ points }) => points.stats);
  const ticks = timeTicks(span, 7);
  const labels = ticks.map((atMs) => formatElapsed(atMs, (ticks[1] ?? span[1]) - (ticks[0] ?? 0), span[1]));
  const time = { title: 'Elapsed time', low: span[0], high: span[1], ticks, labels };
  return axesOf(traces, { ranges: choices.ranges }).map((axis) => {
    const drawn = traces.filter(({ unit }) => unit === axis.unit);
    return (
      <figure key={axis.unit}>
        <Plot
          width={PAGE_WIDTH_PX}
          height={215}
          leftPx={90}
          topPx={32}
          x={time}
          y={{ ...axis, title: axis.unit }}
        >
          {(scales) => {
            const { x, y, width, height } = scales.area;
            return (
              <>
                <Marks marks={marks} span={span} area={scales.area} />
                <Limits traces={drawn} axes={[axis]} area={scales.area} />
                {/* An inner svg cuts off what leaves a fixed range. */}
                <svg
                  x={x - 2}
                  y={y - 2}
                  width={width + 4}
                  height={height + 4}
                  viewBox={`${x - 2} ${y - 2} ${width + 4} ${height + 4}`}
                >
                  {drawn.map((trace, index) => (
                    <TraceLine key={index} trace={trace} scales={scales} />
                  ))}
                </svg>
              </>
            );
          }}
        </Plot>
        <figcaption className={classes.legend}>
          {drawn.map((trace, index) => (
            <span key={index}>
              <Swatch pen={trace.pen} /> {channelHeading(trace)}
            </span>
          ))}
          {axis.fixed && <span>Fixed range: readings beyond it are cut off.</span>}
        </figcaption>
      </figure>
    );
  });
}
