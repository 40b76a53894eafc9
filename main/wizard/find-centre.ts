import { deviation, mean, notFound, readSeveral, type Probe } from '../../shared/find/curve';
import {
  findEdges,
  isInside,
  noEdge,
  surveyLevels,
  type Crossing,
  type Levels,
} from '../../shared/find/edges';
import type { Plate } from '../../shared/plate/plate';
import { tidy, type Xy } from '../../shared/plate/xy';
import type { Bench } from '../bench/bench';
import { Search, type SearchOptions } from './search';

const NOISE_READINGS = 9;
const ROLES = ['x', 'y'] as const;
/** Of the well's size: how far the two crossings may disagree on it. */
const MOST_OUT_OF_SHAPE = 0.12;

/** A well as the stage sees it. */
export interface WellShape {
  isRound: boolean;
  sizeMm: Xy;
  stepMm: Xy;
}

/** `swapped`: the plate's rows run along the stage's Y. */
export function wellShapeOf(
  { wellShape, wellSizeMm, pitchMm, rows, columns }: Plate,
  swapped = false,
): WellShape {
  const stepAlong = (index: 0 | 1, count: number): number => {
    const wallMm = count > 1 ? pitchMm[index] - wellSizeMm[index] : Infinity;
    return Math.max(wellSizeMm[index] / 30, Math.min(wellSizeMm[index] / 6, wallMm / 2));
  };
  const onStage = ([a, b]: Xy): Xy => (swapped ? [b, a] : [a, b]);
  return {
    isRound: wellShape === 'round',
    sizeMm: onStage(wellSizeMm),
    stepMm: onStage([stepAlong(0, columns), stepAlong(1, rows)]),
  };
}

interface Crossed {
  edgesMm: [low: number, high: number];
  levels: Levels;
  probe: Probe;
}

/**
 * Finds wells by their edges in the signal, for `findCentre` and `refineOrigin`.
 * It measures the noise once, and keeps that for every well of the search.
 */
export class WellFinder {
  #noise: number | undefined;

  constructor(
    private readonly search: Search,
    private readonly shape: WellShape,
  ) {}

  /** Crosses a well along X (0) or Y (1), from where the stage stands. `off` is how far out that may be, in well sizes. */
  async cross(name: string, index: 0 | 1, startMm: number, off: number, levels?: Levels): Promise<Crossed> {
    const { search, shape } = this;
    const role = ROLES[index];
    const crossing: Crossing = {
      axis: role.toUpperCase(),
      startMm,
      sizeMm: shape.sizeMm[index],
      stepMm: shape.stepMm[index],
      offMm: off * shape.sizeMm[index],
      allowedMm: search.allowedMm(role),
    };
    const { probe, found } = search.curve(role, `${name} along ${crossing.axis}`);
    this.#noise ??= deviation(await readSeveral(probe, startMm, NOISE_READINGS));
    const survey = levels ? { levels, known: probe } : await surveyLevels(probe, crossing, this.#noise);
    const edgesMm = await findEdges(survey.known, crossing, survey.levels);
    found(edgesMm);
    return { edgesMm, levels: survey.levels, probe };
  }

  /** Leaves the stage at the centre, and resolves with that. */
  async centre(name: string, [startXMm, startYMm]: Xy, off = 0.5): Promise<Xy> {
    const { search, shape } = this;
    await search.goTo({ x: startXMm, y: startYMm });
    const alongX = await this.cross(name, 0, startXMm, off);
    const xMm = mean(alongX.edgesMm);
    await search.goTo({ x: xMm });
    const { edgesMm, levels, probe } = await this.cross(name, 1, startYMm, off, alongX.levels);
    const yMm = mean(edgesMm);

    const widthOf = ([lowMm, highMm]: Xy, index: 0 | 1): number => (highMm - lowMm) / shape.sizeMm[index];
    // The line along X passed the centre at a distance, where a round well is narrower.
    const aside = shape.isRound ? (2 * (startYMm - yMm)) / shape.sizeMm[1] : 0;
    const outOfShape = Math.abs(Math.hypot(widthOf(alongX.edgesMm, 0), aside) - widthOf(edgesMm, 1));
    if (outOfShape > MOST_OUT_OF_SHAPE) {
      throw notFound(
        'There is no clear edge: the steps in the signal along X and Y do not make the shape of a well. Look for a bubble or a shadow, and check that the right plate is chosen.',
      );
    }
    // A signal that changes with time has edges too, but they do not stay where they were.
    const wallMm = Math.min(edgesMm[1] + shape.stepMm[1], search.allowedMm('y')[1]);
    for (const positionMm of [yMm, wallMm, yMm]) {
      if ((await isInside(probe, positionMm, levels)) !== (positionMm === yMm))
        throw noEdge({ axis: 'Y' }, 'the signal does not stay the same at one place');
    }
    return tidy([xMm, yMm]);
  }
}

/** From roughly inside a well, crosses it in X and Y and goes to its middle. */
export function findCentre(bench: Bench, shape: WellShape, options: SearchOptions): Promise<Xy> {
  return Search.run(
    bench,
    { ...options, label: 'finding the centre', roles: [...ROLES] },
    (search, { x = NaN, y = NaN }) => new WellFinder(search, shape).centre('The well', [x, y]),
  );
}
