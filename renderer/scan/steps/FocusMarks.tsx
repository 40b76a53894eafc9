import type { ReactElement } from 'react';
import type { Xy } from '../../../shared/plate/xy';
import type { FocusPoint } from '../../../shared/scan/protocol';
import { boxAround } from '../../components/plate/shapes';
import classes from '../scan.module.css';

interface FocusMarksProps {
  placesMm: readonly Xy[];
  nextMm: Xy | undefined;
  points: readonly FocusPoint[];
}

/** The suggested places as rings, and the recorded points by their numbers. In mm on the stage. */
export function FocusMarks({ placesMm, nextMm, points }: FocusMarksProps): ReactElement {
  const { width, height } = boxAround([...placesMm, ...points.map(({ stageMm }) => stageMm)]);
  const radiusMm = Math.max(width, 1.5 * height, 0.1) / 22;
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
