import { BenchlineError } from '../errors';
import { formatNumber } from '../numbers';
import type { Well } from '../plate/wells';
import { tidyMm, type Xy } from '../plate/xy';
import { fitFocusSurface, focusAtMm } from './focus-surface';
import type { PlanFocus, StageModel } from './plan';
import type { Focus } from './protocol';
import { refuse } from './sample';
import { moveS } from './trapezoid';

/** About the depth of field of a low-power objective. */
const LARGEST_CASUAL_ERROR_UM = 10;

export interface MapShape {
  shape: [rows: number, columns: number];
  /** Such as "passes × frames". */
  meaning: string;
}

function checkShape(offsetsUm: readonly number[][], expected: MapShape | undefined): void {
  if (!expected)
    refuse('A focus map needs a grid, and a list of positions has none. Use a focus surface instead.');
  const [rows, columns] = [offsetsUm.length, offsetsUm[0]?.length ?? 0];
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

export function planFocus(
  focus: Focus | undefined,
  stage: StageModel,
  expected: MapShape | undefined,
): PlanFocus | undefined {
  if (!focus) return undefined;
  if (focus.kind === 'map') checkShape(focus.offsetsUm, expected);
  if (!stage.focus) {
    throw new BenchlineError(
      'unknown-name',
      'This scan moves the focus, and the bench has no focus axis. Give an axis the role "focus" under Devices, or scan without focus.',
    );
  }
  if (focus.kind !== 'map') return { kind: 'surface', surface: fitFocusSurface(focus.kind, focus.points) };
  const [min, max] = stage.focus.softLimitsMm ?? stage.focus.travelMm;
  // Until the axis is homed there is no starting focus, and the middle lets the rest of the plan be shown.
  return {
    kind: 'map',
    offsetsUm: focus.offsetsUm,
    startMm: focus.startMm ?? stage.focus.positionMm ?? (min + max) / 2,
  };
}

export function focusWarnings(focus: PlanFocus | undefined): string[] {
  if (focus?.kind !== 'surface' || focus.surface.errorUm <= LARGEST_CASUAL_ERROR_UM) return [];
  return [
    `The focus surface misses one of its points by ${formatNumber(focus.surface.errorUm, 0)} µm. Record that point again, or choose another shape.`,
  ];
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
