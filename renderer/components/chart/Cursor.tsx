import type { ReactElement } from 'react';
import { formatReading } from '../../../shared/chart/scales';
import { valuesNear } from '../../../shared/chart/search';
import classes from './Chart.module.css';
import { Swatch } from './Swatch';
import { markColor, type Mark, type PennedTrace } from './traces';

const MOST_MARKS = 4;
const ROWS_PER_COLUMN = 16;

interface CursorProps {
  traces: PennedTrace[];
  marks: readonly Mark[];
  atMs: number;
  /** Half the cursor's width. */
  reachMs: number;
  time: string;
}

export function Cursor({ traces, marks, atMs, reachMs, time }: CursorProps): ReactElement {
  const near = marks.filter((mark) => Math.abs(mark.atMs - atMs) <= 3 * reachMs);
  return (
    <div className={classes.cursor} role="status" aria-live="off" aria-label="Readings at the cursor">
      <b>{time}</b>
      <div style={{ columnCount: Math.ceil(traces.length / ROWS_PER_COLUMN) }}>
        {traces.map(({ name, unit, pen, points }, index) => {
          const values = valuesNear(points, atMs, reachMs)?.map(formatReading);
          return (
            <div key={index} className={classes.reading}>
              <Swatch pen={pen} />
              <span>{name}</span>
              <b>{values ? `${[...new Set(values)].join(' to ')} ${unit}` : 'no reading'}</b>
            </div>
          );
        })}
      </div>
      {near.slice(0, MOST_MARKS).map((mark, index) => (
        <p key={index} style={{ color: markColor(mark) }}>
          {mark.text}
        </p>
      ))}
      {near.length > MOST_MARKS && <p>Zoom in for {near.length - MOST_MARKS} more</p>}
    </div>
  );
}
