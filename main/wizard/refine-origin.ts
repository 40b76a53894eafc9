import { BenchlineError } from '../../shared/errors';
import { isNotFound, mean, notFound } from '../../shared/find/curve';
import {
  fitCalibration,
  plateToStage,
  type CalibrationPoint,
  type Placement,
} from '../../shared/plate/calibration';
import { wellCentreMm, type Plate } from '../../shared/plate/plate';
import { requireWell, wellName, type Well } from '../../shared/plate/wells';
import { add, distance, subtract, type Xy } from '../../shared/plate/xy';
import type { Bench } from '../bench/bench';
import { WellFinder, wellShapeOf } from './find-centre';
import { Search, type SearchOptions } from './search';

/** In well sizes: how far out a far well may lie, once the plate's turn is roughly known. */
const FAR_WELL_OFF = 0.25;
/** Wells between the first and the one that shows the turn: few enough for the estimate to fall in the right well. */
const WELLS_TO_NEAR = 2;

const degreesOf = ([x, y]: Xy): number => (Math.atan2(y, x) * 180) / Math.PI;

/** Where the plate is believed to lie: through one found well, and turned to meet the latest other. */
class PlateEstimate {
  constructor(
    private readonly plate: Plate,
    private placement: Placement,
    private readonly first: Well,
    private readonly firstMm: Xy,
  ) {}

  of(well: Well): Xy {
    const stageMmOf = (each: Well): Xy => plateToStage(this.placement, wellCentreMm(this.plate, each));
    return add(this.firstMm, subtract(stageMmOf(well), stageMmOf(this.first)));
  }

  turnTo(well: Well, foundMm: Xy): void {
    const turnDeg =
      degreesOf(subtract(foundMm, this.firstMm)) - degreesOf(subtract(this.of(well), this.firstMm));
    this.placement = { ...this.placement, rotationDeg: this.placement.rotationDeg + turnDeg };
  }
}

/** Along the plate's longer side, towards its middle. */
function nearWell({ rows, columns }: Plate, { row, column }: Well): Well {
  const inwards = (at: number, count: number): number =>
    at < count / 2 ? Math.min(count - 1, at + WELLS_TO_NEAR) : Math.max(0, at - WELLS_TO_NEAR);
  return columns >= rows ? { row, column: inwards(column, columns) } : { row: inwards(row, rows), column };
}

/** The corners, each followed by the well next to it on the diagonal, for when it is out of reach. */
function farWells({ rows, columns }: Plate): Well[][] {
  const ends = (count: number): number[][] =>
    count === 1
      ? [[0, 0]]
      : [
          [0, count > 3 ? 1 : 0],
          [count - 1, count - (count > 3 ? 2 : 1)],
        ];
  return ends(rows).flatMap(([row = 0, innerRow = 0]) =>
    ends(columns).map(([column = 0, innerColumn = 0]) => {
      const corner = { row, column };
      return row === innerRow && column === innerColumn
        ? [corner]
        : [corner, { row: innerRow, column: innerColumn }];
    }),
  );
}

async function withWellName<T>(well: Well, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw isNotFound(error) ? notFound(`At ${wellName(well)}: ${error.message}`) : error;
  });
}

/** Finds the centres of three far wells, starting from a rough origin. */
export async function refineOrigin(
  bench: Bench,
  plate: Plate,
  rough: readonly CalibrationPoint[],
  options: SearchOptions,
): Promise<CalibrationPoint[]> {
  const fit = fitCalibration(plate, rough);
  const [recorded] = rough;
  if (!recorded || !fit.usable)
    throw new BenchlineError(
      'invalid-input',
      `${fit.warnings.join(' ')} Choose the right plate, or record one well again.`,
    );
  const first = requireWell(recorded.well, plate);
  const shape = wellShapeOf(plate, fit.swapped);

  return Search.run(
    bench,
    { ...options, label: 'refining the origin', roles: ['x', 'y'] },
    async (search) => {
      const finder = new WellFinder(search, shape);
      const firstMm = await withWellName(first, finder.centre(wellName(first), recorded.stageMm));
      const estimate = new PlateEstimate(plate, fit, first, firstMm);

      // Over the length of a plate, a turn of 5° is a whole well, and the wrong well would fit as well as the right one.
      const near = nearWell(plate, first);
      const nearMm = estimate.of(near);
      if (distance(nearMm, firstMm) > 0) {
        const across = Math.abs(nearMm[0] - firstMm[0]) > Math.abs(nearMm[1] - firstMm[1]) ? 1 : 0;
        await search.goTo({ x: nearMm[0], y: nearMm[1] });
        const { edgesMm } = await withWellName(
          near,
          finder.cross(wellName(near), across, nearMm[across], 0.5),
        );
        nearMm[across] = mean(edgesMm);
        estimate.turnTo(near, nearMm);
      }

      const isInReach = (well: Well): boolean =>
        (['x', 'y'] as const).every((role, index) => {
          const [lowMm, highMm] = search.allowedMm(role);
          const atMm = estimate.of(well)[index] ?? NaN;
          const roomMm = (shape.sizeMm[index] ?? 0) / 2 + (shape.stepMm[index] ?? 0);
          return atMm - roomMm >= lowMm && atMm + roomMm <= highMm;
        });
      const corners = farWells(plate);
      const wanted = Math.min(3, corners.length);
      const isFirst = (well: Well): boolean => wellName(well) === wellName(first);
      const others = corners.filter((wells) => !wells.some(isFirst));
      const found: CalibrationPoint[] =
        others.length < corners.length ? [{ well: wellName(first), stageMm: firstMm }] : [];
      let failure: Error = notFound(
        'The far wells lie beyond the travel or the soft limits. Record wells by hand.',
      );
      for (const well of others.flatMap((wells) => wells.find(isInReach) ?? [])) {
        if (found.length === wanted) break;
        try {
          const stageMm = await withWellName(
            well,
            finder.centre(wellName(well), estimate.of(well), FAR_WELL_OFF),
          );
          found.push({ well: wellName(well), stageMm });
          estimate.turnTo(well, stageMm);
        } catch (error) {
          if (!isNotFound(error)) throw error;
          failure = error;
        }
      }
      if (found.length < wanted) throw failure;
      const { warnings, errorMm } = fitCalibration(plate, found);
      if (errorMm > Math.min(...plate.wellSizeMm) / 10)
        throw notFound(
          warnings[0] ??
            `The centres that were found miss the plate's grid by ${errorMm.toFixed(2)} mm. Check that the right plate is chosen.`,
        );
      return found;
    },
  );
}
