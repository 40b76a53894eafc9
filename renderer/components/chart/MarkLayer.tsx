import type { ReactElement } from 'react';
import { usePlotArea } from 'recharts';
import type { Span } from '../../../shared/chart/reduce';
import { markColor, type Mark } from './traces';

const LETTER_PX = 6;
const NEAREST_PX = 3;

/** A line for each mark, with as much of its text as fits before the next. The cursor shows all of it. */
export function MarkLayer({ marks, span }: { marks: readonly Mark[]; span: Span }): ReactElement {
  const { x = 0, y = 0, width = 0, height = 0 } = usePlotArea() ?? {};
  const byPlace = new Map<number, Mark>();
  for (const mark of marks) {
    const share = (mark.atMs - span[0]) / (span[1] - span[0]);
    const place = NEAREST_PX * Math.floor((share * width) / NEAREST_PX);
    // An alarm outranks the relay change that it causes.
    if (share >= 0 && share <= 1 && byPlace.get(place)?.kind !== 'alarm') byPlace.set(place, mark);
  }
  const placed = [...byPlace].sort(([a], [b]) => a - b);
  return (
    <g pointerEvents="none" fontSize={11}>
      {placed.map(([place, mark], index) => {
        const left = x + ((mark.atMs - span[0]) / (span[1] - span[0])) * width;
        const letters = Math.floor(((placed[index + 1]?.[0] ?? width + 8) - place - 8) / LETTER_PX);
        return (
          <g key={index} fill={markColor(mark)}>
            <line
              x1={left}
              x2={left}
              y1={y - 16}
              y2={y + height}
              stroke={markColor(mark)}
              strokeDasharray="3 3"
            />
            {letters > 3 && (
              <text x={left + 4} y={y - 7}>
                {mark.text.length > letters ? `${mark.text.slice(0, letters - 1)}…` : mark.text}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}
