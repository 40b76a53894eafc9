import type { ReactElement, ReactNode } from 'react';
import type { PlotArea } from './MarkLayer';
import { RULE, TICK, tickLabels } from './ValueAxes';

export interface PlotAxis {
  title: string;
  low: number;
  high: number;
  ticks: number[];
  labels?: string[];
}

export interface PlotScales {
  area: PlotArea;
  xOf(value: number): number;
  yOf(value: number): number;
}

interface PlotProps {
  width: number;
  height: number;
  x: PlotAxis;
  y: PlotAxis;
  /** Left out: as much as the numbers need. Plots that stand above each other share one. */
  leftPx?: number;
  topPx?: number;
  children(scales: PlotScales): ReactNode;
}

const TITLE = { fill: 'var(--mantine-color-text)', fontWeight: 600, textAnchor: 'middle' } as const;

/** Two axes and their grid in plain SVG, which needs no second render and so can be printed. */
export function Plot({ width, height, x, y, leftPx, topPx = 10, children }: PlotProps): ReactElement {
  const [xLabels = [], yLabels = []] = [x, y].map((axis) => axis.labels ?? tickLabels(axis.ticks));
  const left = leftPx ?? 34 + 7.5 * Math.max(...yLabels.map(({ length }) => length));
  const area = { x: left, y: topPx, width: width - left - 28, height: height - topPx - 42 };
  const [right, bottom] = [left + area.width, topPx + area.height];
  const xOf = (value: number): number => left + (area.width * (value - x.low)) / (x.high - x.low);
  const yOf = (value: number): number => bottom - (area.height * (value - y.low)) / (y.high - y.low);
  return (
    <svg
      width={width}
      height={height}
      fontSize={12}
      style={{ display: 'block' }}
      role="img"
      aria-label={`${y.title} against ${x.title}`}
    >
      <g {...TICK}>
        {x.ticks.map((tick, index) => (
          <g key={index}>
            <line x1={xOf(tick)} x2={xOf(tick)} y1={topPx} y2={bottom} stroke={RULE} strokeOpacity={0.5} />
            <text x={xOf(tick)} y={bottom + 17} textAnchor="middle">
              {xLabels[index]}
            </text>
          </g>
        ))}
        {y.ticks.map((tick, index) => (
          <g key={index}>
            <line x1={left} x2={right} y1={yOf(tick)} y2={yOf(tick)} stroke={RULE} strokeOpacity={0.5} />
            <text x={left - 8} y={yOf(tick)} dy="0.35em" textAnchor="end">
              {yLabels[index]}
            </text>
          </g>
        ))}
      </g>
      <path d={`M${left} ${topPx}V${bottom}H${right}`} fill="none" stroke={RULE} />
      <text {...TITLE} x={(left + right) / 2} y={height - 5}>
        {x.title}
      </text>
      {/* A lone V on its side reads as ">". */}
      <text
        {...TITLE}
        transform={`translate(13 ${(topPx + bottom) / 2}) rotate(${y.title.length > 3 ? -90 : 0})`}
      >
        {y.title}
      </text>
      {children({ area, xOf, yOf })}
    </svg>
  );
}

/** A path that is drawn as round dots, as wide as its stroke. */
export function dotsPath(points: readonly (readonly [number, number])[]): string {
  return points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join('');
}
