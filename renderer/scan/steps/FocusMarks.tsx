import type { ReactElement } from 'react';
import type { Xy } from '../../../shared/plate/xy';
import type { FocusPoint } from '../../../shared/scan/protocol';
import { boxAround } from '../../components/plate/shapes';
import classes from '../scan.module.css';

interface FocusMarksProps {
  placesMm: readonly Xy[];
  nextMm: Xy | undefined;
  points: readonly FocusPoint[];
  /** Of what is drawn round them, where that is more than they span. */
  pictureMm?: number;
}

/** The suggested places as rings, and the recorded points by their numbers. In mm on the stage. */
export function FocusMarks({ placesMm, nextMm, points, pictureMm = 0.1 }: FocusMarksProps): ReactElement {
  const { width, height } = boxAround([...placesMm, ...points.map(({ stageMm }) => stageMm)]);
  const radiusMm = Math.max(width, 1.5 * height, pictureMm) / 26;
  return (
    <g className={classes.focusMarks} fontSize={1.3 * radiusMm} aria-hidden>
      {placesMm.map((place, index) => (
        <circle
          key={index}
          cx={place[0]}
          cy={place[1]}
          r={1.2 * radiusMm}
          data-suggested
          data-next={place === nextMm || undefined}
        />
      ))}
      {points.map(({ stageMm: [x, y] }, index) => (
        <g key={index}>
          <circle cx={x} cy={y} r={radiusMm} />
          <text x={x} y={y}>
            {index + 1}
          </text>
        </g>
      ))}
    </g>
  );
}
