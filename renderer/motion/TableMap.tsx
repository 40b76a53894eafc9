import { useElementSize } from '@mantine/hooks';
import type { MouseEvent, ReactElement } from 'react';
import { formatPosition } from '../../shared/bench/axis-state';
import { clamp } from '../../shared/numbers';
import { useBench } from '../bench-store';
import { isDoubtful, lengthOf, mapScale, type KnownAxis } from './map-scale';
import classes from './motion.module.css';

export type Place = [x: number, y: number];

interface TableMapProps {
  x: KnownAxis;
  y: KnownAxis;
  picked: Place | undefined;
  onPick(place: Place): void;
}

const MARGIN = { left: 56, right: 24, top: 10, bottom: 20 };

/** X and Y from above, to scale. */
export function TableMap({ x, y, picked, onPick }: TableMapProps): ReactElement {
  const { ref, width, height } = useElementSize<HTMLDivElement>();
  const positions = useBench(({ bench }) => bench?.config.positions) ?? [];
  const [across, down] = [lengthOf(x.description.travel), lengthOf(y.description.travel)];
  const roomX = Math.max(1, width - MARGIN.left - MARGIN.right);
  const zoom = Math.min(roomX / across, Math.max(1, height - MARGIN.top - MARGIN.bottom) / down);
  const left = MARGIN.left + (roomX - across * zoom) / 2;
  const bottom = MARGIN.top + down * zoom;
  const scaleX = mapScale(x, left, left + across * zoom);
  const scaleY = mapScale(y, bottom, MARGIN.top);
  const at = ([placeX, placeY]: Place): string =>
    `translate(${scaleX.toPixel(placeX)} ${scaleY.toPixel(placeY)})`;

  const box = (span: 'travel' | 'allowed'): Record<string, number> => {
    const [boxX, boxWidth] = scaleX.extent(x.description[span]);
    const [boxY, boxHeight] = scaleY.extent(y.description[span]);
    return { x: boxX, y: boxY, width: boxWidth, height: boxHeight, rx: 3 };
  };
  const pick = (event: MouseEvent<SVGRectElement>): void => {
    const origin = event.currentTarget.ownerSVGElement?.getBoundingClientRect();
    if (!origin) return;
    const within = (axis: KnownAxis, position: number): number =>
      clamp(Math.round(position * 10) / 10, ...axis.description.allowed);
    onPick([
      within(x, scaleX.toPosition(event.clientX - origin.left)),
      within(y, scaleY.toPosition(event.clientY - origin.top)),
    ]);
  };
  const named = positions.flatMap(({ name, axes }) => {
    const [placeX, placeY] = [x, y].map((axis) => axes.find((entry) => entry.axis === axis.name)?.position);
    return placeX === undefined || placeY === undefined ? [] : { name, place: [placeX, placeY] as Place };
  });

  return (
    <div ref={ref} className={classes.map}>
      <svg
        width={width}
        height={height}
        display="block"
        role="img"
        aria-label={`Map of ${x.name} and ${y.name}`}
      >
        <rect className={classes.travel} {...box('travel')} />
        <rect
          className={classes.allowed}
          data-limited={(x.description.softLimits ?? y.description.softLimits) && true}
          data-pickable
          {...box('allowed')}
          onClick={pick}
        />
        {x.description.travel.map((end, index) => (
          <text key={index} x={scaleX.toPixel(end)} y={bottom + 15} textAnchor="middle">
            {formatPosition(end, x.unit)}
          </text>
        ))}
        {y.description.travel.map((end, index) => (
          <text key={index} x={left - 8} y={scaleY.toPixel(end) + 3} textAnchor="end">
            {formatPosition(end, y.unit)}
          </text>
        ))}
        <text x={left + (across * zoom) / 2} y={bottom + 15} textAnchor="middle">
          {x.name}
        </text>
        <text
          transform={`translate(${left - 10} ${(MARGIN.top + bottom) / 2}) rotate(-90)`}
          textAnchor="middle"
        >
          {y.name}
        </text>
        {named.map(({ name, place }) => {
          const isOnRight = scaleX.toPixel(place[0]) > left + (across * zoom) / 2;
          const isAtTop = scaleY.toPixel(place[1]) < 2 * MARGIN.top;
          return (
            <g key={name} className={classes.named} transform={at(place)}>
              <path d="M0 -4L4 0L0 4L-4 0Z" />
              <text x={isOnRight ? -10 : 10} y={isAtTop ? 14 : -4} textAnchor={isOnRight ? 'end' : 'start'}>
                {name}
              </text>
            </g>
          );
        })}
        {picked && <path className={classes.picked} transform={at(picked)} d="M-6 -6L6 6M-6 6L6 -6" />}
        <g
          className={classes.here}
          data-doubtful={isDoubtful(x) ?? isDoubtful(y)}
          transform={at([x.position, y.position])}
        >
          <circle r={5} />
          <path d="M-11 0H11M0 -11V11" />
        </g>
      </svg>
    </div>
  );
}
