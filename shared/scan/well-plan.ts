import { analysisWarnings } from '../analysis/warnings';
import { formatNumber } from '../numbers';
import { walkGrid, wellName, type Grid } from '../plate/wells';
import { add, tidy, type Xy } from '../plate/xy';
import { mapSliced, type Sliced } from '../sliced';
import { Extent } from './extent';
import { focusMmAt, focusMoveS, focusWarnings, planFocus, type MapShape } from './focus';
import type { IoModel, PlanPoint, StageModel, WellPlan, WellPoint } from './plan';
import type { WellProtocol } from './protocol';
import { checkCount, refuse, type Sample, type Target } from './sample';
import { siteGrid, type SiteGrid } from './site-grid';
import { jointMoveS } from './trapezoid';
import { multiLegMoveS, startOf } from './travel';

interface Layout {
  points: Iterable<WellPoint>;
  map?: MapShape;
  warnings: string[];
}

/** A rectangle is read on a grid from its origin, and the grid's points are named as wells are. */
function rectangleLayout({ sites, order = 'snake' }: WellProtocol, originMm: Xy, areaMm: Xy): Layout {
  if (!sites) refuse('To read channels over an area, give "sites": the rows and columns of places to read.');
  const gaps: Xy = [sites.columns - 1, sites.rows - 1];
  const [xMm, yMm] = sites.spacingMm ?? [areaMm[0] / (gaps[0] || 1), areaMm[1] / (gaps[1] || 1)];
  const spanMm = tidy([gaps[0] * xMm, gaps[1] * yMm]);
  if (spanMm[0] > areaMm[0] + 1e-6 || spanMm[1] > areaMm[1] + 1e-6) {
    refuse(
      `The sites span ${spanMm.join(' × ')} mm, more than the area of ${areaMm.join(' × ')} mm. Use fewer sites or a smaller spacing.`,
    );
  }
  function* points(grid: Grid): Generator<WellPoint> {
    for (const { row, column } of walkGrid(grid, order)) {
      const placeMm = tidy(add(originMm, [column * xMm, row * yMm]));
      yield { xMm: placeMm[0], yMm: placeMm[1], well: wellName({ row, column }), row, column };
    }
  }
  return {
    points: points(sites),
    map: { shape: [sites.rows, sites.columns], meaning: 'rows × columns of sites' },
    warnings: [],
  };
}

function* sitePoints(targets: readonly Target[], grid: SiteGrid): Generator<WellPoint> {
  for (const { name, row, column, focusMm, stageAt } of targets) {
    for (const cell of walkGrid(grid, 'snake')) {
      const [xMm, yMm] = tidy(stageAt(grid.offsetMm(cell)));
      const site = grid.rows * grid.columns > 1 ? cell.row * grid.columns + cell.column + 1 : undefined;
      yield { xMm, yMm, well: name, site, row, column, focusMm };
    }
  }
}

function layOut(protocol: WellProtocol, sample: Sample): Layout {
  if (sample.kind === 'rectangle') return rectangleLayout(protocol, sample.originMm, sample.areaMm);
  const grid = siteGrid(sample, protocol.sites);
  checkCount(sample.targets.length * grid.rows * grid.columns, 'sites', 'Choose fewer wells or sites.');
  const points = sitePoints(sample.targets, grid);
  if (sample.kind === 'positions') return { points, warnings: grid.warnings };
  const map: MapShape = {
    shape: [sample.plate.rows, sample.plate.columns],
    meaning: 'rows × columns of the plate',
  };
  return { points, map, warnings: grid.warnings };
}

function travelS(stage: StageModel, from: PlanPoint, to: PlanPoint, isFirst = false): number {
  const xyS = jointMoveS(stage, [from.xMm, from.yMm], [to.xMm, to.yMm]);
  const togetherS = Math.max(xyS, focusMoveS(stage, from.focusMm, to.focusMm)) + stage.moveOverheadS;
  return multiLegMoveS(stage, from, to, isFirst) ?? togetherS;
}

/** The check that the stage stood still may begin this long before a reading ends: too short for it to get anywhere. */
export function checkLeadS(readS: number): number {
  return Math.min(0.008, 0.04 * readS);
}

/** In switches: the lamp is read back before each, and it and its module are checked after the reading. */
const LAMP_ON_SWITCHES = 1.5;
const LAMP_OFF_SWITCHES = 2.3;

/** The lamp warms up while the stage settles, and is checked and switched off while the stage is checked. */
function dwellS({ settleMs = 0, lamp }: WellProtocol, stage: StageModel, io: IoModel): number {
  const lampOnS = lamp ? LAMP_ON_SWITCHES * io.switchS + (lamp.warmUpMs ?? 0) / 1000 : 0;
  const afterS = Math.max(stage.checkS - checkLeadS(io.readS), lamp ? LAMP_OFF_SWITCHES * io.switchS : 0);
  return Math.max(settleMs / 1000, lampOnS) + io.readS + afterS;
}

export function* planWells(
  protocol: WellProtocol,
  sample: Sample,
  stage: StageModel,
  io: IoModel,
  fixedFocusMm: number | undefined,
): Sliced<WellPlan> {
  const twice = protocol.read.find((name, index) => protocol.read.indexOf(name) !== index);
  if (twice !== undefined) refuse(`The protocol reads "${twice}" twice. Remove one of the two.`);
  const { points: laid, map, warnings } = layOut(protocol, sample);
  const focus = planFocus(protocol.focus, stage, map);
  warnings.push(...focusWarnings(focus));

  const extent = new Extent(stage, focus);
  const atPointS = dwellS(protocol, stage, io);
  const firstReadS = atPointS + (protocol.lamp?.dark ? dwellS({ ...protocol, settleMs: 0 }, stage, io) : 0);
  let readS = firstReadS;
  let last: PlanPoint | undefined;
  const points = yield* mapSliced(laid, (point) => {
    const cell = { row: point.row ?? 0, column: point.column ?? 0 };
    if (focus) point.focusMm = focusMmAt(focus, [point.xMm, point.yMm], cell);
    else if (fixedFocusMm !== undefined) point.focusMm = fixedFocusMm;
    extent.add(point);
    if (last) readS += travelS(stage, last, point) + atPointS;
    return (last = point);
  });
  const here = startOf(stage);
  const [first = here] = points;
  const returnS = travelS(stage, last ?? first, first);
  const cycleS = readS + returnS;
  const { times: cycles, everyMin } = protocol.repeat ?? { times: 1, everyMin: 0 };
  const everyS = everyMin * 60;
  if (cycles > 1 && everyS > 0 && cycleS > everyS) {
    warnings.push(
      `One read of the plate takes ${formatNumber(cycleS / 60, 2)} min, longer than the ${everyMin} min between repeats, so they follow without a break.`,
    );
  }
  if (protocol.analysis)
    warnings.push(...analysisWarnings(protocol, [...new Set(points.map(({ well }) => well))]));
  const findings = extent.findings();
  return {
    ...findings,
    kind: 'wells',
    protocol,
    stage,
    points,
    cycles,
    cycleS,
    returnS,
    firstReadS,
    focus,
    fixedFocusMm,
    focusMapShape: map?.shape,
    durationS: travelS(stage, here, first, true) + (cycles - 1) * Math.max(cycleS, everyS) + readS,
    warnings: [...warnings, ...findings.warnings],
  };
}
