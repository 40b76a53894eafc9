import type { ReactElement } from 'react';
import type { PlateCurves } from '../../shared/analysis/view';
import { wellCentreMm, type Plate } from '../../shared/plate/plate';
import { rowName, type Grid } from '../../shared/plate/wells';
import { scale } from '../../shared/plate/xy';
import { describeScale, smallCurves } from '../analysis/curve-paths';
import { outlines } from '../components/plate/layers';
import { layOut } from '../components/plate/plate-layout';
import { viewBoxOf } from '../components/plate/shapes';
import classes from './report.module.css';

const upTo = (count: number): number[] => [...Array(count).keys()];

/** Square wells that nearly touch leave the most room for a curve. */
function withSquareWells(grid: Grid): Plate {
  const { plate } = layOut(grid);
  return { ...plate, wellShape: 'rectangular', wellSizeMm: scale(plate.pitchMm, 0.94) };
}

interface WellCurvesProps {
  grid: Grid;
  channel: string;
  data: PlateCurves;
}

/** A plate that was read several times, with each well's curve in its place. */
export function WellCurves({ grid, channel, data }: WellCurvesProps): ReactElement {
  const { plate, spots, box, fontMm, headingsMm } = layOut(withSquareWells(grid));
  return (
    <figure>
      <h2>Kinetics of {channel}</h2>
      <svg viewBox={viewBoxOf(box)} className={classes.wellCurves}>
        <g fontSize={0.65 * fontMm} textAnchor="middle" dominantBaseline="central">
          {upTo(plate.rows).map((row) => (
            <text key={row} x={headingsMm[0]} y={wellCentreMm(plate, { row, column: 0 })[1]}>
              {rowName(row)}
            </text>
          ))}
          {upTo(plate.columns).map((column) => (
            <text key={column} x={wellCentreMm(plate, { row: 0, column })[0]} y={headingsMm[1]}>
              {column + 1}
            </text>
          ))}
        </g>
        <g fill="none" strokeLinecap="round" strokeLinejoin="round">
          <path d={outlines(spots)} stroke="var(--mantine-color-default-border)" strokeWidth={0.12} />
          <path
            d={smallCurves(plate, data.curves, false)}
            stroke="var(--mantine-color-blue-text)"
            strokeWidth={0.25}
          />
        </g>
      </svg>
      <figcaption>
        {describeScale(data)}
        {data.thinned && ' The curves skip some readings.'}
      </figcaption>
    </figure>
  );
}
