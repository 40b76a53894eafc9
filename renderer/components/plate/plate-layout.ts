import { clamp } from '../../../shared/numbers';
import { wellCentreMm, type Plate } from '../../../shared/plate/plate';
import { allWells, wellName, type Grid, type Well } from '../../../shared/plate/wells';
import type { Xy } from '../../../shared/plate/xy';
import type { Spot } from './layers';
import { boxAround, ellipse, rectangle, type Box } from './shapes';

export interface PlateLayout {
  plate: Plate;
  spots: Spot[];
  box: Box;
  fontMm: number;
  /** Where the row letters (x) and the column numbers (y) stand. */
  headingsMm: Xy;
}

/** A stored run knows only its rows and columns. */
function plainPlate({ rows, columns }: Grid): Plate {
  const pitchMm = 108 / Math.max(columns, rows * 1.5);
  return {
    name: '',
    rows,
    columns,
    pitchMm: [pitchMm, pitchMm],
    a1Mm: [8 + pitchMm / 2, 7 + pitchMm / 2],
    footprintMm: [12 + columns * pitchMm, 11 + rows * pitchMm],
    wellShape: rows * columns > 96 ? 'rectangular' : 'round',
    wellSizeMm: [0.85 * pitchMm, 0.85 * pitchMm],
  };
}

export function layOut(given: Plate | Grid): PlateLayout {
  const plate = 'pitchMm' in given ? given : plainPlate(given);
  const { a1Mm, wellSizeMm, pitchMm, footprintMm } = plate;
  const outline = plate.wellShape === 'round' ? ellipse : rectangle;
  const spots = allWells(plate).map((well) => {
    const centreMm = wellCentreMm(plate, well);
    return { name: wellName(well), centreMm, outline: outline(centreMm, wellSizeMm) };
  });
  const sizeMm = Math.max(...footprintMm);
  const fontMm = clamp(0.6 * Math.min(...pitchMm), sizeMm / 64, sizeMm / 38);
  const headingsMm: Xy = [a1Mm[0] - wellSizeMm[0] / 2 - 1.2 * fontMm, a1Mm[1] - wellSizeMm[1] / 2 - fontMm];
  const [lastX, lastY] = spots.at(-1)?.centreMm ?? a1Mm;
  // A custom plate's wells may overhang the footprint that the user typed.
  const corners: Xy[] = [
    [0, 0],
    footprintMm,
    [headingsMm[0] - fontMm, headingsMm[1] - fontMm],
    [lastX + wellSizeMm[0] / 2, lastY + wellSizeMm[1] / 2],
  ];
  return { plate, spots, box: boxAround(corners, sizeMm / 200), fontMm, headingsMm };
}

/** The nearest well. A row of -1 is among the column numbers, and a column of -1 among the row letters. */
export function cellAt({ a1Mm, pitchMm, wellSizeMm, rows, columns }: Plate, atMm: Xy): Well {
  const index = (axis: 0 | 1, count: number): number => {
    const offsetMm = atMm[axis] - a1Mm[axis];
    return offsetMm < -wellSizeMm[axis] / 2 ? -1 : clamp(Math.round(offsetMm / pitchMm[axis]), 0, count - 1);
  };
  return { row: index(1, rows), column: index(0, columns) };
}

/** The wells between two cells. Starting on a heading takes whole rows or columns. */
function blockOf({ rows, columns }: Grid, from: Well, to: Well): string[] {
  const span = (a: number, b: number, count: number): number[] =>
    Array.from({ length: count }, (_item, index) => index).filter(
      (index) => a < 0 || (index >= Math.min(a, b) && index <= Math.max(a, b)),
    );
  const across = span(from.column, to.column, columns);
  return span(from.row, to.row, rows).flatMap((row) => across.map((column) => wellName({ row, column })));
}

/** Clears the block when the stroke began on wells that were all chosen, and otherwise adds it. */
export function paint(grid: Grid, before: ReadonlySet<string>, from: Well, to: Well): Set<string> {
  const clears = blockOf(grid, from, from).every((name) => before.has(name));
  const after = new Set(before);
  for (const name of blockOf(grid, from, to)) {
    if (clears) after.delete(name);
    else after.add(name);
  }
  return after;
}
