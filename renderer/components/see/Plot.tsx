import type { ReactElement } from 'react';
import { formatReading } from '../../../shared/chart/scales';
import classes from './see.module.css';

interface PlotProps {
  label: string;
  /** In the order of x. A null leaves a gap. */
  points: readonly (readonly [x: number, y: number | null])[];
  span: [from: number, to: number];
  ends: [from: string, to: string];
  unit: string;
  /** Draws each point as well as the line. */
  dots?: boolean;
  marks?: readonly number[];
}

/** A small line with no controls, scaled to its own values. */
export function Plot({
  label,
  points,
  span: [from, to],
  ends,
  unit,
  dots,
  marks = [],
}: PlotProps): ReactElement {
  const values = points.flatMap(([, y]) => y ?? []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // Noise that filled the whole height would look like a signal.
  const padding = Math.max(0, 0.05 * Math.max(Math.abs(least), Math.abs(most), 1e-9) - (most - least)) / 2;
  const [low, high] = [least - padding, most + padding];
  const xOf = (x: number): string => ((100 * (x - from)) / (to - from || 1)).toFixed(2);
  const placeOf = (x: number, y: number): string =>
    `${xOf(x)} ${(95 - (90 * (y - low)) / (high - low)).toFixed(2)}`;
  const line = points.map(([x, y], index) =>
    y === null ? '' : `${typeof points[index - 1]?.[1] === 'number' ? 'L' : 'M'}${placeOf(x, y)}`,
  );
  return (
    <div className={classes.plot}>
      <div className={classes.values}>
        {values.length > 0 &&
          [high, low].map((value, index) => (
            <span key={index}>{`${formatReading(Number(value.toPrecision(4)))} ${unit}`}</span>
          ))}
      </div>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={label}>
        <path d={marks.map((x) => `M${xOf(x)} 0v100`).join('')} className={classes.marks} />
        <path d={line.join('')} className={classes.line} />
        {dots && (
          <path
            d={points.map(([x, y]) => (y === null ? '' : `M${placeOf(x, y)}h0`)).join('')}
            className={classes.dots}
          />
        )}
      </svg>
      <div className={classes.ends}>
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </div>
    </div>
  );
}
