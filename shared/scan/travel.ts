import { legsOf, type AxisMove, type Leg } from '../motion/legs';
import { mm, reachMm, startMm } from './limits';
import type { AxisModel, PlanPoint, StageModel } from './plan';
import { moveS } from './trapezoid';

const ROLES = ['x', 'y', 'focus'] as const;
const KEYS = { x: 'xMm', y: 'yMm', focus: 'focusMm' } as const;

/** The bench has a travel height or a one-way approach, so a move may take several legs. */
export function hasTravelRules({ x, y, focus }: StageModel): boolean {
  return (focus?.travelHeight ?? x.approachMm ?? y.approachMm ?? focus?.approachMm) !== undefined;
}

export function startOf({ x, y, focus }: StageModel): PlanPoint {
  return { xMm: startMm(x), yMm: startMm(y), focusMm: focus && startMm(focus) };
}

function legsBetween(stage: StageModel, from: PlanPoint, to: PlanPoint, isEngaged: boolean): Leg[] {
  const moves = ROLES.flatMap((role): AxisMove | [] => {
    const axis = stage[role];
    const fromMm = from[KEYS[role]];
    const toMm = to[KEYS[role]];
    if (!axis || fromMm === undefined) return [];
    return { ...axis, name: role, role, fromMm, toMm, lowestMm: reachMm(axis)[0], isEngaged };
  });
  return legsOf(moves);
}

/**
 * The time of a move that takes several legs, with what each spends on the wire; undefined for a plain move.
 * `isFirst` is for the trip to the start, before which the axes may have moved either way.
 */
export function multiLegMoveS(
  stage: StageModel,
  from: PlanPoint,
  to: PlanPoint,
  isFirst = false,
): number | undefined {
  const legs = hasTravelRules(stage) ? legsBetween(stage, from, to, !isFirst) : [];
  if (legs.length < 2) return undefined;
  const atMm = { ...from };
  let totalS = 0;
  for (const leg of legs) {
    const timesS = ROLES.map((role) => {
      const axis = stage[role];
      const toMm = leg.find(({ name }) => name === role)?.toMm;
      if (!axis || toMm === undefined) return 0;
      const takesS = moveS(toMm - (atMm[KEYS[role]] ?? toMm), axis);
      atMm[KEYS[role]] = toMm;
      return takesS;
    });
    totalS += Math.max(...timesS) + stage.moveOverheadS;
  }
  return totalS;
}

/** `lowestMm` is the lowest position that the scan needs of the axis. */
export function approachWarnings(axis: AxisModel | undefined, lowestMm: number): string[] {
  if (axis?.approachMm === undefined || lowestMm - axis.approachMm >= reachMm(axis)[0]) return [];
  return [
    `The axis "${axis.name}" has no room for its one-way approach of ${mm(axis.approachMm)} mm below ${mm(lowestMm)} mm, so backlash may remain there. Move the sample away from the end of travel.`,
  ];
}
