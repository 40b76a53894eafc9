import { BenchlineError } from '../errors';
import { formatNumber } from '../numbers';
import type { Well } from '../plate/wells';
import { tidyMm, type Xy } from '../plate/xy';
import { fitFocusSurface, focusAtMm, suspectPoints, type FocusSurface } from './focus-surface';
import type { AxisModel, PlanFocus, StageModel } from './plan';
import type { Focus, FocusPoint, Protocol } from './protocol';
import { refuse } from './sample';
import { moveS } from './trapezoid';

/** About the depth of field of a low-power objective. */
const ALLOWED_ERROR_UM = 10;

export interface MapShape {
  shape: [rows: number, columns: number];
  /** Such as "passes × frames". */
  meaning: string;
}

function checkShape(offsetsUm: readonly number[][], expected: MapShape | undefined): void {
  if (!expected)
    refuse('A focus map needs a grid, and a list of positions has none. Use a focus surface instead.');
  const rows = offsetsUm.length;
  const columns = offsetsUm[0]?.length ?? 0;
  const ragged = offsetsUm.findIndex((row) => row.length !== columns);
  if (ragged >= 0)
    refuse(
      `Row ${ragged + 1} of the focus map is not as long as row 1, which has ${columns} values. Make every row the same length.`,
    );
  if (rows === expected.shape[0] && columns === expected.shape[1]) return;
  refuse(
    `The focus map is ${rows} × ${columns}, and this scan needs ${expected.shape.join(' × ')} (${expected.meaning}). Load a map of that shape, or change the scan to match.`,
  );
}

/** The focus differs from place to place. */
export function variesFocus({ focus, positions = [] }: Protocol): boolean {
  return focus !== undefined || positions.some(({ focusMm }) => focusMm !== undefined);
}

export function requireFocusAxis({ focus }: StageModel): AxisModel {
  if (focus) return focus;
  throw new BenchlineError(
    'unknown-name',
    'This scan moves the focus, and the bench has no focus axis. Give an axis the role "focus" under Devices, or scan without focus.',
  );
}

export function planFocus(
  focus: Focus | undefined,
  stage: StageModel,
  expected: MapShape | undefined,
): PlanFocus | undefined {
  if (!focus) return undefined;
  if (focus.kind === 'map') checkShape(focus.offsetsUm, expected);
  const axis = requireFocusAxis(stage);
  if (focus.kind !== 'map')
    return { kind: 'surface', surface: fitFocusSurface(focus.kind, focus.points), points: focus.points };
  const [min, max] = axis.softLimitsMm ?? axis.travelMm;
  // Until the axis is homed there is no starting focus, and the middle lets the rest of the plan be shown.
  return {
    kind: 'map',
    offsetsUm: focus.offsetsUm,
    startMm: focus.startMm ?? axis.positionMm ?? (min + max) / 2,
  };
}

/** Undefined while the surface fits its points. */
export function misfitWarning(surface: FocusSurface, points: readonly FocusPoint[]): string | undefined {
  if (surface.errorUm <= ALLOWED_ERROR_UM) return undefined;
  const misses = `The focus surface misses its points by up to ${formatNumber(surface.errorUm, 0)} µm.`;
  const suspects = suspectPoints(surface, points, ALLOWED_ERROR_UM);
  const [first] = suspects;
  if (!first || suspects.length > 2)
    return `${misses} No one point explains that: record more points, or choose another shape.`;
  const names = suspects.map(({ index }) => index + 1).join(' or point ');
  const remedy = suspects.length > 1 ? 'Record both again' : 'Record it again';
  return `${misses} Point ${names} does not fit: it is ${formatNumber(first.offUm, 0)} µm off the surface through the others. ${remedy}, or choose another shape.`;
}

export function focusWarnings(focus: PlanFocus | undefined): string[] {
  const warning = focus?.kind === 'surface' && misfitWarning(focus.surface, focus.points);
  return warning ? [warning] : [];
}

/** `cell` is the place in a map. */
export function focusMmAt(focus: PlanFocus, stageMm: Xy, cell: Well): number {
  if (focus.kind === 'surface') return tidyMm(focusAtMm(focus.surface, stageMm));
  return tidyMm(focus.startMm + (focus.offsetsUm[cell.row]?.[cell.column] ?? NaN) / 1000);
}

export function focusMoveS(
  { focus }: StageModel,
  fromMm: number | undefined,
  toMm: number | undefined,
): number {
  return focus && fromMm !== undefined && toMm !== undefined ? moveS(toMm - fromMm, focus) : 0;
}
