/** A move of X and Y that is no longer than this is made without lowering the focus, unless the bench says otherwise. */
export const LONG_MOVE_MM = 2;

export interface TravelHeight {
  positionMm: number;
  beyondMm?: number;
}

/** One axis's part in a move. */
export interface AxisMove {
  name: string;
  role: 'x' | 'y' | 'focus' | undefined;
  fromMm: number;
  /** Left out for a focus that is to end where it began. */
  toMm: number | undefined;
  microstepMm: number;
  /** The low end of its travel or soft limits. */
  lowestMm: number;
  approachMm?: number;
  travelHeight?: TravelHeight;
  /** It is known to have last moved towards growing positions, so it has no backlash that way. */
  isEngaged: boolean;
}

/** Axes that start together. The next leg starts when all of them are at rest. */
export type Leg = { name: string; toMm: number }[];

/** Where the axis must go first, to end its move towards growing positions. */
function turningPointMm(move: AxisMove): number | undefined {
  const { fromMm, toMm, approachMm, microstepMm, lowestMm, isEngaged } = move;
  if (approachMm === undefined || toMm === undefined) return undefined;
  const turnMm = Math.max(lowestMm, toMm - approachMm);
  const isDirect = fromMm <= (isEngaged ? toMm : turnMm) + microstepMm;
  return isDirect || turnMm >= toMm ? undefined : turnMm;
}

function approachLegs(moves: readonly AxisMove[]): Leg[] {
  const out: Leg = [];
  const back: Leg = [];
  for (const move of moves) {
    const { name, toMm } = move;
    if (toMm === undefined) continue;
    const turnMm = turningPointMm(move);
    out.push({ name, toMm: turnMm ?? toMm });
    if (turnMm !== undefined) back.push({ name, toMm });
  }
  return [out, back].filter((leg) => leg.length > 0);
}

/** Whether X and Y go far enough for the focus to have to be at its travel height. */
export function isLongMove(moves: readonly AxisMove[], { beyondMm = LONG_MOVE_MM }: TravelHeight): boolean {
  const table = moves.filter(({ role }) => role === 'x' || role === 'y');
  const lengthsMm = table.map((move) => (turningPointMm(move) ?? move.toMm ?? move.fromMm) - move.fromMm);
  return Math.hypot(...lengthsMm) > beyondMm + Math.max(0, ...table.map(({ microstepMm }) => microstepMm));
}

/** Splits a move so that it keeps to the travel height and to one-way approaches. The planner times the same legs. */
export function legsOf(moves: readonly AxisMove[]): Leg[] {
  const focus = moves.find(({ role }) => role === 'focus');
  if (!focus?.travelHeight || !isLongMove(moves, focus.travelHeight)) return approachLegs(moves);
  const { name, fromMm, toMm = fromMm, microstepMm } = focus;
  const heightMm = focus.travelHeight.positionMm;
  const isAbove = (positionMm: number): boolean => positionMm > heightMm + microstepMm;
  if (!isAbove(fromMm) && !isAbove(toMm)) return approachLegs(moves);
  const lowered = isAbove(fromMm) ? { fromMm: heightMm, isEngaged: false } : undefined;
  return [
    ...(lowered ? [[{ name, toMm: heightMm }]] : []),
    ...approachLegs(moves.filter((move) => move !== focus)),
    ...approachLegs([{ ...focus, ...lowered, toMm }]),
  ];
}
