import { formatCell } from '../../shared/analysis/tables';
import type { PlateCurves, WellCurve } from '../../shared/analysis/view';
import type { Grid } from '../../shared/plate/wells';
import { formatDuration } from '../../shared/runs/time';
import { rangeOf, type Range } from '../components/plate/heat';
import { layOut } from '../components/plate/plate-layout';

/** Of a round well's diameter: a square that clears the ring of a chosen well. */
const INSIDE_ROUND = 0.58;
const INSIDE_SQUARE = 0.86;

type Place = (timeS: number, value: number) => [x: number, y: number];

export function pointsOf({ timesS, values }: WellCurve): [timeS: number, value: number][] {
  return [...values].flatMap((value, at) =>
    Number.isNaN(value) ? [] : [[timesS[at] ?? 0, value] as [number, number]],
  );
}

export function extentOf(curves: readonly WellCurve[]): { timesS: Range; values: Range } {
  const over = (key: 'timesS' | 'values'): Range =>
    rangeOf(curves.flatMap((curve) => rangeOf(curve[key].filter((each) => !Number.isNaN(each))) ?? [])) ?? [
      0, 1,
    ];
  return { timesS: over('timesS'), values: over('values') };
}

/** The small curves have no room for axes. */
export function describeScale({ curves, unit }: PlateCurves): string {
  const { timesS, values } = extentOf(curves);
  // A blank's noise would otherwise read as -2.625e-5.
  const ends = values.map((end) => (Math.abs(end) < 1e-4 * (values[1] - values[0]) ? 0 : end));
  const range = `${ends.map(formatCell).join(' to ')} ${unit}`.trim();
  return `Every well is drawn from ${range}, over ${formatDuration(timesS[1] - timesS[0])}.`;
}

/** A missing reading breaks the line, and a lone reading is a dot. */
export function curvePath({ timesS, values }: WellCurve, place: Place): string {
  let path = '';
  values.forEach((value, at) => {
    if (Number.isNaN(value)) return;
    const [x, y] = place(timesS[at] ?? 0, value);
    const point = `${x.toFixed(2)} ${y.toFixed(2)}`;
    path += Number.isNaN(values[at - 1] ?? NaN) ? `M${point}h0` : `L${point}`;
  });
  return path;
}

/** One path for the whole plate, in its mm. Each well starts a piece of its own, so no line joins two wells. */
export function smallCurves(grid: Grid, curves: readonly WellCurve[], ownScales: boolean): string {
  const { plate, spots } = layOut(grid);
  const centres = new Map(spots.map(({ name, centreMm }) => [name, centreMm]));
  const sizeMm = Math.min(...plate.wellSizeMm) * (plate.wellShape === 'round' ? INSIDE_ROUND : INSIDE_SQUARE);
  const offsetMm = (value: number, [low, high]: Range): number =>
    high > low ? ((value - low) / (high - low) - 0.5) * sizeMm : 0;
  const whole = extentOf(curves);
  return curves
    .map((curve) => {
      const centre = centres.get(curve.well);
      const { values } = ownScales ? extentOf([curve]) : whole;
      return centre
        ? curvePath(curve, (timeS, value) => [
            centre[0] + offsetMm(timeS, whole.timesS),
            centre[1] - offsetMm(value, values),
          ])
        : '';
    })
    .join('');
}
