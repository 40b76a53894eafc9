import { memo, type ReactNode } from 'react';
import type { Xy } from '../../../shared/plate/xy';
import { heatRgb, rangeOf, type Heat } from './heat';
import classes from './plate.module.css';
import { cross, ellipse, polyline } from './shapes';

/** A well or a position: its outline as path data. */
export interface Spot {
  name: string;
  centreMm: Xy;
  outline: string;
}

export const outlines = (spots: readonly Spot[]): string => spots.map((spot) => spot.outline).join('');

export const HeatLayer = memo(function HeatLayer(props: {
  spots: readonly Spot[];
  values: Heat['values'];
  sizeMm: number;
}): ReactNode {
  const { spots, values, sizeMm } = props;
  const range = rangeOf(values.values());
  const byColour = new Map<string, string>();
  const missing: Spot[] = [];
  for (const spot of spots) {
    const value = values.get(spot.name);
    if (value === null) missing.push(spot);
    if (typeof value !== 'number' || !range) continue;
    const colour = `rgb(${heatRgb(value, range).join()})`;
    byColour.set(colour, (byColour.get(colour) ?? '') + spot.outline);
  }
  return (
    <g>
      {[...byColour].map(([colour, d]) => (
        <path key={colour} d={d} fill={colour} className={classes.heat} />
      ))}
      <path d={outlines(missing)} className={classes.empty} />
      <path
        d={missing.map((spot) => cross(spot.centreMm, sizeMm * 0.55)).join('')}
        className={classes.missing}
      />
    </g>
  );
});

/** The way that the stage goes, from a dot to an arrowhead. `unitMm` is a hundredth of the picture's size. */
export const PathLayer = memo(function PathLayer(props: { path: readonly Xy[]; unitMm: number }): ReactNode {
  const { path, unitMm } = props;
  const [first, before, last] = [path[0], path.at(-2), path.at(-1)];
  if (!first || !last) return null;
  const turnDeg = before && (Math.atan2(last[1] - before[1], last[0] - before[0]) * 180) / Math.PI;
  return (
    <g>
      <path d={polyline(path)} className={classes.path} />
      <path d={ellipse(first, [1.8 * unitMm, 1.8 * unitMm])} className={classes.pathEnd} />
      {turnDeg !== undefined && (
        <path
          d="M1 0L-1 1V-1z"
          transform={`translate(${last.join()}) rotate(${turnDeg}) scale(${unitMm})`}
          className={classes.pathEnd}
        />
      )}
    </g>
  );
});

/** Where the stage is now. */
export function Crosshair({ atMm, unitMm }: { atMm: Xy; unitMm: number }): ReactNode {
  const d = `${ellipse([0, 0], [2.6, 2.6])}M-2.6 0h1.9m1.4 0h1.9M0 -2.6v1.9m0 1.4v1.9`;
  return (
    <g transform={`translate(${atMm.join()}) scale(${unitMm})`}>
      <path d={d} className={classes.halo} />
      <path d={d} className={classes.crosshair} />
    </g>
  );
}
