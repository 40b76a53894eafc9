import { useElementSize } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { formatReading, ticksWithin, valueTicks } from '../../../shared/chart/scales';
import { withError, type LineFit, type XyData } from '../../../shared/chart/xy';
import { channelHeading } from '../../../shared/runs/headings';
import classes from './Chart.module.css';
import { dotsPath, Plot, type PlotAxis } from './Plot';
import { penOf } from './traces';

/** With more, the dots are smaller and cannot be pointed at. */
const FEW_POINTS = 300;

interface XyProps {
  /** Its series share one unit. */
  data: XyData;
  fit: boolean;
}

function axisFor(title: string, values: number[]): PlotAxis {
  const [min, max] = values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
  const round = valueTicks(min, max);
  const margin = (max - min) * 0.05;
  const [low = 0, high = 1] = margin > 0 ? [min - margin, max + margin] : [round[0], round.at(-1)];
  return { title, low, high, ticks: ticksWithin(low, high, 7) };
}

const colorOf = ({ series }: XyData, index: number): string => penOf(index, series[index]?.color).color;

export function XyPlot({
  data,
  fit,
  width,
  height,
}: XyProps & { width: number; height: number }): ReactElement {
  const { x, series } = data;
  const lines = series.map(({ points, fit: line }) => {
    const xs = points.map(([value]) => value);
    return fit && line
      ? [Math.min(...xs), Math.max(...xs)].map((at) => [at, line.intercept + line.slope * at] as const)
      : [];
  });
  const all = [...series.flatMap(({ points }) => points), ...lines.flat()];
  const [first] = series;
  const yTitle = first ? channelHeading({ ...first, name: data.yName ?? first.name }) : '';
  const few = all.length <= FEW_POINTS;
  return (
    <Plot
      width={width}
      height={height}
      x={axisFor(
        channelHeading(x),
        all.map((point) => point[0]),
      )}
      y={axisFor(
        yTitle,
        all.map((point) => point[1]),
      )}
    >
      {({ xOf, yOf }) =>
        series.map(({ name, unit, points }, index) => (
          <g key={index} stroke={colorOf(data, index)} fill={colorOf(data, index)}>
            <polyline
              points={lines[index]?.map(([a, b]) => `${xOf(a)},${yOf(b)}`).join(' ')}
              strokeWidth={1.25}
            />
            {few ? (
              points.map(([a, b], number) => (
                <circle key={number} cx={xOf(a)} cy={yOf(b)} r={3.5} fillOpacity={0.6}>
                  <title>{`${name}: ${formatReading(b)} ${unit} at ${formatReading(a)} ${x.unit}`}</title>
                </circle>
              ))
            ) : (
              <path
                d={dotsPath(points.map(([a, b]) => [xOf(a), yOf(b)]))}
                strokeWidth={4}
                strokeLinecap="round"
              />
            )}
          </g>
        ))
      }
    </Plot>
  );
}

function fitCells({ slope, intercept, rSquared, standardErrors }: LineFit): string[] {
  // Cut and not rounded, so that only a perfect fit reads 1.
  const shown = rSquared === undefined ? '' : (Math.floor(rSquared * 1e6 + 1e-6) / 1e6).toFixed(6);
  return [withError(slope, standardErrors?.slope), withError(intercept, standardErrors?.intercept), shown];
}

/** The legend, with each series' straight line and its standard errors. */
export function XyTable({ data, fit }: XyProps): ReactElement {
  const unit = data.series[0]?.unit ?? '';
  const perX = data.x.unit ? `${unit || '1'}/${data.x.unit}` : unit;
  const headings = [
    channelHeading({ name: 'Slope', unit: perX }),
    channelHeading({ name: 'Intercept', unit }),
    'R²',
  ];
  return (
    <table className={classes.fits} aria-label="Series" data-keep-clear>
      <thead>
        <tr>
          {['Series', 'Points', ...(fit ? headings : [])].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {data.series.map((series, index) => (
          <tr key={index}>
            <td>
              <svg width={16} height={10} aria-hidden>
                <circle cx={5} cy={5} r={4.5} fill={colorOf(data, index)} />
              </svg>
              {series.name}
            </td>
            <td>{series.count}</td>
            {fit && series.fit && fitCells(series.fit).map((text, column) => <td key={column}>{text}</td>)}
            {fit && !series.fit && (
              <td colSpan={3}>No line: it takes two different values of {data.x.name}</td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** One channel against another. It fills its parent. */
export function XyChart(props: XyProps): ReactElement {
  const { ref, width, height } = useElementSize<HTMLDivElement>();
  return (
    <div className={classes.xy} role="figure" aria-label="X-Y chart">
      <div ref={ref}>{width > 0 && <XyPlot {...props} width={width} height={height} />}</div>
      <XyTable {...props} />
    </div>
  );
}
