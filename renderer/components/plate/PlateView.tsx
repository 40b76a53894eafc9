import { Group, Text, VisuallyHidden } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { memo, useId, useMemo, type ReactNode } from 'react';
import { wellCentreMm, type Plate } from '../../../shared/plate/plate';
import { isOnGrid, rowName, type Grid } from '../../../shared/plate/wells';
import type { Xy } from '../../../shared/plate/xy';
import { describeHeat, type Heat } from './heat';
import { ReadingsLegend, useHeatScale } from './HeatLegend';
import { Crosshair, FillLayer, heatFaces, outlines, PathLayer, TextLayer, type Face } from './layers';
import { layOut, type PlateLayout } from './plate-layout';
import classes from './plate.module.css';
import { viewBoxOf } from './shapes';
import { usePlateInput, type PlateInput } from './use-plate-input';

export interface PlateViewProps extends PlateInput {
  /** Keep it the same object between renders. Rows and columns alone give a plain plate. */
  plate: Plate | Grid;
  /** The accessible name. */
  label: string;
  heat?: Heat;
  /** In place of a heat map. Selected wells are then ringed, since they have a colour already. */
  faces?: ReadonlyMap<string, Face>;
  /** Wells to ring. */
  marked?: readonly string[];
  /** In mm from the plate's top left corner, as are `positionMm` and `children`. */
  path?: readonly Xy[];
  positionMm?: Xy;
  /** More to say about the well under the pointer or the keyboard's cursor. */
  describe?(well: string): string | undefined;
  /** A CSS length. */
  maxHeight?: number | string;
  /** SVG to draw over the wells. */
  children?: ReactNode;
}

const SELECT_KEYS =
  'Arrow keys move, with Shift over a block. Space switches a well, R its row, C its column and A the whole plate.';

const Body = memo(function Body({ layout }: { layout: PlateLayout }): ReactNode {
  const { plate, spots, fontMm, headingsMm } = layout;
  const [width, height] = plate.footprintMm;
  const every = (count: number, pitchMm: number, needMm: number): number[] =>
    Array.from({ length: count }, (_item, index) => index).filter(
      (index) => index % Math.ceil(needMm / pitchMm) === 0,
    );
  return (
    <g fontSize={fontMm} aria-hidden>
      <rect width={width} height={height} rx={Math.max(width, height) / 40} className={classes.body} />
      <path d={outlines(spots)} className={classes.empty} />
      {every(plate.rows, plate.pitchMm[1], fontMm).map((row) => (
        <text
          key={row}
          x={headingsMm[0]}
          y={wellCentreMm(plate, { row, column: 0 })[1]}
          className={classes.heading}
        >
          {rowName(row)}
        </text>
      ))}
      {every(plate.columns, plate.pitchMm[0], 1.6 * fontMm).map((column) => (
        <text
          key={column}
          x={wellCentreMm(plate, { row: 0, column })[0]}
          y={headingsMm[1]}
          className={classes.heading}
        >
          {column + 1}
        </text>
      ))}
    </g>
  );
});

/** A plate from above: for choosing wells, as a heat map, and with a scan's path and the stage's position. */
export function PlateView(props: PlateViewProps): ReactNode {
  const { label, heat, path, positionMm, describe, maxHeight = 440, onSelect, children } = props;
  const layout = useMemo(() => layOut(props.plate), [props.plate]);
  const { plate, spots, box } = layout;
  const { cursor, shown, handlers } = usePlateInput(plate, props);
  const keysId = useId();
  const chosen = useMemo(
    () => shown && outlines(spots.filter(({ name }) => shown.has(name) && !heat?.values.has(name))),
    [spots, shown, heat],
  );
  const [scale, setScale] = useHeatScale(heat);
  const faces = useMemo(() => (heat ? heatFaces(heat, scale) : props.faces), [heat, scale, props.faces]);
  const marked = props.faces && onSelect ? shown : new Set(props.marked);
  const { ref, width, height } = useElementSize<HTMLDivElement>();
  const pxPerMm = Math.min(width / box.width, height / box.height);
  // A full ring would hide the colour of a small well.
  const ringPx = Math.min(3, Math.max(1.5, (plate.wellSizeMm[0] * pxPerMm) / 5));
  const unitMm = Math.max(box.width, box.height) / 100;
  const under =
    cursor && isOnGrid(plate, cursor) ? spots[cursor.row * plate.columns + cursor.column] : undefined;
  const facts = under && [
    heat && describeHeat(heat, under.name),
    onSelect && (shown?.has(under.name) ? 'chosen' : !props.faces && 'left out'),
    describe?.(under.name),
  ];
  return (
    <div>
      <div ref={ref}>
        <svg
          viewBox={viewBoxOf(box)}
          role="application"
          aria-label={label}
          aria-describedby={keysId}
          tabIndex={0}
          className={classes.picture}
          data-heat={heat && true}
          data-clickable={Boolean(onSelect ?? props.onPick) || undefined}
          style={{ maxHeight }}
          {...handlers}
        >
          <Body layout={layout} />
          <path d={chosen} className={onSelect && !props.faces ? classes.chosen : classes.included} />
          {faces && (
            <FillLayer {...{ spots, faces }} values={heat?.values} sizeMm={Math.min(...plate.wellSizeMm)} />
          )}
          <path
            d={outlines(spots.filter(({ name }) => marked?.has(name)))}
            className={classes.marked}
            strokeWidth={ringPx}
          />
          {faces && <TextLayer {...{ spots, faces, pxPerMm }} widthMm={0.94 * plate.wellSizeMm[0]} />}
          {children}
          {path && <PathLayer path={path} unitMm={unitMm} />}
          {under && <path d={under.outline} className={classes.cursor} />}
          {positionMm && <Crosshair atMm={positionMm} unitMm={unitMm} />}
        </svg>
      </div>
      <VisuallyHidden id={keysId}>
        {onSelect ? SELECT_KEYS : 'Arrow keys move from well to well.'}
      </VisuallyHidden>
      <Group justify="space-between" wrap="nowrap" mih={26} px="xs">
        <Text size="sm" role="status" truncate>
          {under && [under.name, ...(facts ?? [])].filter(Boolean).join(' · ')}
        </Text>
        {heat && <ReadingsLegend heat={heat} scale={scale} onScale={setScale} />}
      </Group>
    </div>
  );
}
