import { Group, Text } from '@mantine/core';
import { useMemo, useState, type PointerEvent, type ReactNode } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { add, distance, type Xy } from '../../../shared/plate/xy';
import { describeHeat, type Heat } from './heat';
import { ReadingsLegend, useHeatScale } from './HeatLegend';
import { Crosshair, FillLayer, heatFaces, outlines, PathLayer } from './layers';
import classes from './plate.module.css';
import { boxAround, ellipse, pointerMm, viewBoxOf } from './shapes';

const SMALLEST_MM = 0.01;

export interface AreaViewProps {
  label: string;
  /** Everything is in mm on the stage, with Y growing downward as on a plate. */
  area?: { cornerMm: Xy; sizeMm: Xy };
  places: readonly { name: string; stageMm: Xy }[];
  /** More points that must be in the picture. */
  includeMm?: readonly Xy[];
  heat?: Heat;
  path?: readonly Xy[];
  positionMm?: Xy;
  maxHeight?: number | string;
  children?: ReactNode;
}

/** A sample without wells: a rectangle, or places from a list. */
export function AreaView(props: AreaViewProps): ReactNode {
  const { label, area, places, includeMm = [], heat, path, positionMm, maxHeight = 440, children } = props;
  const [pointer, setPointer] = useState<Xy>();
  const corners = area ? [area.cornerMm, add(area.cornerMm, area.sizeMm)] : [];
  const points = [...corners, ...places.map(({ stageMm }) => stageMm), ...includeMm, ...(path ?? [])];
  const { width, height } = boxAround(points);
  const unitMm = Math.max(width, 1.5 * height, SMALLEST_MM) / 100;
  const dotMm = unitMm * Math.min(5, 45 / Math.sqrt(places.length));
  const spots = useMemo(
    () =>
      places.map(({ name, stageMm }) => ({
        name,
        centreMm: stageMm,
        outline: ellipse(stageMm, [dotMm, dotMm]),
      })),
    [places, dotMm],
  );
  const [scale, setScale] = useHeatScale(heat);
  const faces = useMemo(() => heat && heatFaces(heat, scale), [heat, scale]);
  const under = pointer && spots.find(({ centreMm }) => distance(centreMm, pointer) < dotMm);
  return (
    <div>
      <svg
        viewBox={viewBoxOf(boxAround(points, 6 * unitMm))}
        role="img"
        aria-label={label}
        className={classes.picture}
        data-heat={heat && true}
        style={{ maxHeight }}
        onPointerMove={(event: PointerEvent<SVGSVGElement>) => setPointer(pointerMm(event))}
        onPointerLeave={() => setPointer(undefined)}
      >
        {area && (
          <rect
            x={area.cornerMm[0]}
            y={area.cornerMm[1]}
            width={area.sizeMm[0]}
            height={area.sizeMm[1]}
            className={classes.body}
          />
        )}
        <path
          d={outlines(spots.filter(({ name }) => !heat?.values.has(name)))}
          className={classes.included}
        />
        {faces && <FillLayer spots={spots} faces={faces} values={heat?.values} sizeMm={dotMm} />}
        {children}
        {path && <PathLayer path={path} unitMm={unitMm} />}
        {positionMm && <Crosshair atMm={positionMm} unitMm={unitMm} />}
      </svg>
      <Group justify={heat ? 'space-between' : 'center'} wrap="nowrap" mih={26} px="xs">
        <Text size="sm" truncate c={under ? undefined : 'dimmed'}>
          {under
            ? [under.name, heat && describeHeat(heat, under.name)].filter(Boolean).join(' · ')
            : `Shows ${formatNumber(width, 1)} mm along X (→) by ${formatNumber(height, 1)} mm along Y (↓)`}
        </Text>
        {heat && <ReadingsLegend heat={heat} scale={scale} onScale={setScale} />}
      </Group>
    </div>
  );
}
