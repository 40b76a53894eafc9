import { memo, type ReactElement } from 'react';
import { usePlotArea } from 'recharts';
import { yOf, type ValueAxis } from '../../../shared/chart/axes';
import { formatReading } from '../../../shared/chart/scales';
import { sameDecimals } from '../same-decimals';
import type { PlotArea } from './MarkLayer';
import type { PennedTrace } from './traces';

export const TICK = { fill: 'var(--mantine-color-dimmed)' };
export const RULE = 'var(--mantine-color-default-border)';
/** Ticks are round already, so none of their digits may go. */
const FIGURES = 12;
/** Room for half of the time at either end. */
const LEAST_MARGIN_PX = 28;
/** In a lane, the unit stands to the left of the numbers. */
const UNIT_GAP_PX = 8;

export const tickLabels = (ticks: number[]): string[] => ticks.map(sameDecimals(ticks, FIGURES));
const widthOf = (texts: string[]): number => 7.5 * Math.max(0, ...texts.map(({ length }) => length));
const inLanes = (axes: readonly ValueAxis[]): boolean => axes.some(({ top }) => top > 0);
const roomFor = ({ unit, ticks }: ValueAxis): number => 16 + widthOf(['0000', unit, ...tickLabels(ticks)]);
const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Lanes have their axes on the left. Axes that share the plot take the two sides in turn. */
export function marginsOf(axes: readonly ValueAxis[]): { left: number; right: number } {
  const room = (side: number): number => sumOf(axes.filter((_, index) => index % 2 === side).map(roomFor));
  if (!inLanes(axes))
    return { left: Math.max(LEAST_MARGIN_PX, room(0)), right: Math.max(LEAST_MARGIN_PX, room(1)) };
  const left = Math.max(...axes.map(roomFor)) + widthOf(axes.map(({ unit }) => unit)) + UNIT_GAP_PX;
  return { left, right: LEAST_MARGIN_PX };
}

export const ValueAxes = memo(function ValueAxes({ axes }: { axes: ValueAxis[] }): ReactElement[] {
  const { x = 0, y = 0, width = 0, height = 0 } = usePlotArea() ?? {};
  const lanes = inLanes(axes);
  return axes.map((axis, index) => {
    const onLeft = lanes || index % 2 === 0;
    const inner = axes.filter((_, other) => !lanes && other < index && other % 2 === index % 2);
    const lineX = onLeft ? x - sumOf(inner.map(roomFor)) : x + width + sumOf(inner.map(roomFor));
    const [textX, anchor] = onLeft ? [lineX - 8, 'end' as const] : [lineX + 8, 'start' as const];
    const [top, bottom] = [y + axis.top * height, y + axis.bottom * height];
    const labels = tickLabels(axis.ticks);
    return (
      <g key={index} data-axis={axis.unit} textAnchor={anchor} {...TICK}>
        <line x1={lineX} x2={lineX} y1={top} y2={bottom} stroke={RULE} />
        {axis.ticks.map((tick, number) => {
          const tickY = y + yOf(axis, tick, height);
          return (
            <g key={number}>
              {(lanes || index === 0) && (
                <line x1={x} x2={x + width} y1={tickY} y2={tickY} stroke={RULE} strokeOpacity={0.5} />
              )}
              <text x={textX} y={tickY} dy="0.35em">
                {labels[number]}
              </text>
            </g>
          );
        })}
        <text
          {...(lanes
            ? { x: 2, y: (top + bottom) / 2, dy: '0.35em', textAnchor: 'start' }
            : { x: textX, y: top - 14 })}
          fill="var(--mantine-color-text)"
          fontWeight={600}
        >
          {axis.unit}
        </text>
      </g>
    );
  });
});

interface LimitsProps {
  traces: PennedTrace[];
  axes: readonly ValueAxis[];
}

export function LimitLayer(props: LimitsProps): ReactElement | undefined {
  const area = usePlotArea();
  return area && <Limits {...props} area={area} />;
}

export function Limits({ traces, axes, area }: LimitsProps & { area: PlotArea }): ReactElement[] {
  const { x, y, width, height } = area;
  return traces.flatMap(({ name, unit, pen, limits }) =>
    (['high', 'low'] as const).flatMap((end) => {
      const value = limits?.[end];
      const axis = axes.find((candidate) => candidate.unit === unit);
      if (value === undefined || !axis || value < axis.low || value > axis.high) return [];
      const lineY = y + yOf(axis, value, height);
      return (
        <g key={`${end} ${name}`} pointerEvents="none">
          <line
            x1={x}
            x2={x + width}
            y1={lineY}
            y2={lineY}
            stroke={pen.color}
            strokeWidth={1.5}
            strokeDasharray="10 5"
          />
          <text
            x={x + 6}
            y={lineY + (end === 'high' ? 13 : -5)}
            fontSize={11}
            fill="var(--mantine-color-red-text)"
          >
            {`${name}: alarm ${end === 'high' ? 'above' : 'below'} ${formatReading(value)} ${unit}`}
          </text>
        </g>
      );
    }),
  );
}
