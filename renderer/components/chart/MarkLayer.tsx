import type { ReactElement } from 'react';
import { usePlotArea } from 'recharts';
import { markLabels, placeMarks } from '../../../shared/chart/mark-labels';
import type { Span } from '../../../shared/chart/reduce';
import { markColor, type Mark } from './traces';

const ROW_PX = 14;

interface MarksProps {
  marks: readonly Mark[];
  span: Span;
}

export interface PlotArea {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A line for each mark, and above the plot the words of those that have room. */
export function Marks({
  marks,
  span,
  area: { x, y, width, height },
}: MarksProps & { area: PlotArea }): ReactElement {
  const placed = placeMarks(marks, span, width);
  const labels = markLabels(placed, width);
  return (
    <g pointerEvents="none" fontSize={11}>
      {placed.map((mark, index) => {
        const label = labels[index];
        const baseline = y - 5 - (label?.row ?? 0) * ROW_PX;
        const toLeft = label && label.leftPx < mark.atPx;
        return (
          <g key={index} fill={markColor(mark)}>
            {/* It leaves out the row below its words, which may be another mark's. */}
            <path
              d={`M${x + mark.atPx} ${y}v${height}${label ? `M${x + mark.atPx} ${baseline - 9}v${ROW_PX - 2}` : ''}`}
              stroke={markColor(mark)}
              strokeDasharray="3 3"
            />
            {label && (
              <text x={x + mark.atPx + (toLeft ? -4 : 4)} y={baseline} textAnchor={toLeft ? 'end' : 'start'}>
                {label.text}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

/** The cursor shows the words that have no room. */
export function MarkLayer(props: MarksProps): ReactElement | undefined {
  const area = usePlotArea();
  return area && <Marks {...props} area={area} />;
}
