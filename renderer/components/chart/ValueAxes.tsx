import { memo, type ReactElement } from 'react';
import { YAxis } from 'recharts';
import { valueTicks } from '../../../shared/chart/scales';
import { sameDecimals } from '../same-decimals';
import type { PennedTrace } from './traces';

export const TICK = { fill: 'var(--mantine-color-dimmed)' };
export const RULE = 'var(--mantine-color-default-border)';
/** Ticks are round already, so none of their digits may go. */
const FIGURES = 12;

/** Each unit's ticks, from the bottom of the plot to its top. */
export function axesOf(traces: PennedTrace[]): Map<string, number[]> {
  const units = new Set(traces.map(({ unit }) => unit));
  return new Map(
    [...units].map((unit) => {
      const stats = traces.flatMap((trace) => (trace.unit === unit && trace.points.stats) || []);
      return [
        unit,
        valueTicks(Math.min(...stats.map(({ min }) => min)), Math.max(...stats.map(({ max }) => max))),
      ];
    }),
  );
}

export const ValueAxes = memo(function ValueAxes({ axes }: { axes: [string, number[]][] }): ReactElement[] {
  return axes.map(([unit, ticks], index) => {
    const format = sameDecimals(ticks, FIGURES);
    const labels = ticks.map(format);
    return (
      <YAxis
        key={index}
        yAxisId={index}
        type="number"
        orientation={index % 2 === 0 ? 'left' : 'right'}
        domain={[ticks[0] ?? 0, ticks.at(-1) ?? 1]}
        allowDataOverflow
        ticks={ticks}
        interval={0}
        tickFormatter={format}
        width={16 + 7.5 * Math.max(4, unit.length, ...labels.map(({ length }) => length))}
        tick={TICK}
        stroke={RULE}
        label={{
          value: unit,
          position: 'top',
          offset: 12,
          fill: 'var(--mantine-color-text)',
          fontWeight: 600,
        }}
      />
    );
  });
});
