import { add, scale, type Xy } from '../plate/xy';
import { framePoint } from '../scan/frames';
import type { ImagingPlan, Pass, ScanPlan, WellPlan } from '../scan/plan';

/** More shapes than this cannot be told apart in a picture, and a plan may have two million. */
const MOST_DRAWN = 5000;

/** One frame or, where there are too many, one pass. */
export interface Tile {
  centreMm: Xy;
  sizeMm: Xy;
  /** How many frames of the scan are taken once this tile is. */
  doneAt: number;
}

export interface Site {
  name: string;
  stageMm: Xy;
}

type ImagingFacts = Pick<
  ImagingPlan,
  'direction' | 'pacing' | 'fieldMm' | 'speedMmPerS' | 'speedLimit' | 'cameraTurn' | 'tdi'
> & { passes: number };

/** What the window shows of a plan: small, however large the plan is. Places are on the stage. */
export interface ScanPreview extends Pick<
  ScanPlan,
  'durationS' | 'warnings' | 'refusal' | 'focusMapShape' | 'focusRangeMm'
> {
  /** Sites in one read of the plate, or frames. */
  count: number;
  pathMm: Xy[];
  sites: Site[];
  tiles: Tile[];
  /** The picture leaves some of the plan out. */
  thinned: boolean;
  imaging?: ImagingFacts;
}

type Drawing = Pick<ScanPreview, 'count' | 'pathMm' | 'sites' | 'tiles' | 'thinned' | 'imaging'>;

/** Evenly spread, with the first and the last. */
function drawnIndexes(count: number): number[] {
  const every = Math.max(1, Math.ceil(count / MOST_DRAWN));
  const length = Math.ceil((count - 1) / every) + 1;
  return Array.from({ length }, (_, nth) => Math.min(nth * every, count - 1));
}

function drawWells({ points }: WellPlan): Drawing {
  const sites = drawnIndexes(points.length)
    .flatMap((index) => points[index] ?? [])
    .map(({ well, xMm, yMm }): Site => ({ name: well, stageMm: [xMm, yMm] }));
  const pathMm = sites.map(({ stageMm }) => stageMm);
  return { count: points.length, pathMm, sites, tiles: [], thinned: sites.length < points.length };
}

/** The frames of some passes. A sweep is one long exposure. */
export function drawPasses(all: readonly Pass[], fieldMm: Xy, sweeps: boolean): Omit<Drawing, 'imaging'> {
  const count = all.reduce((sum, { frames }) => sum + frames, 0);
  const passes = drawnIndexes(all.length).flatMap((index) => {
    const pass = all[index];
    // Every pass of a plan has the same number of frames.
    return pass ? [{ pass, before: index * pass.frames }] : [];
  });
  const tiles = passes.flatMap(({ pass, before }): Tile[] => {
    const { firstMm, lastMm } = pass;
    if (sweeps || count > MOST_DRAWN) {
      const sizeMm = add(fieldMm, [Math.abs(lastMm[0] - firstMm[0]), Math.abs(lastMm[1] - firstMm[1])]);
      return [{ centreMm: scale(add(firstMm, lastMm), 0.5), sizeMm, doneAt: before + pass.frames }];
    }
    return Array.from({ length: pass.frames }, (_frame, nth) => {
      const { xMm, yMm } = framePoint({}, pass, 0, nth);
      return { centreMm: [xMm, yMm], sizeMm: fieldMm, doneAt: before + nth + 1 };
    });
  });
  return {
    count,
    pathMm: passes.flatMap(({ pass }) => [pass.startMm, pass.endMm]),
    sites: [],
    tiles,
    thinned: passes.length < all.length,
  };
}

function drawImaging(plan: ImagingPlan): Drawing {
  const { direction, pacing, fieldMm, speedMmPerS, speedLimit, cameraTurn, tdi, passes } = plan;
  return {
    ...drawPasses(passes, fieldMm, tdi !== undefined),
    imaging: { direction, pacing, fieldMm, speedMmPerS, speedLimit, cameraTurn, tdi, passes: passes.length },
  };
}

export function previewOf(plan: ScanPlan): ScanPreview {
  const { durationS, warnings, refusal, focusMapShape, focusRangeMm } = plan;
  const drawing = plan.kind === 'wells' ? drawWells(plan) : drawImaging(plan);
  return { durationS, warnings, refusal, focusMapShape, focusRangeMm, ...drawing };
}
