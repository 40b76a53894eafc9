import { add, tidy, tidyMm, type Xy } from '../plate/xy';
import type { Focus, Protocol } from './protocol';

/** The protocol says where the focus goes, wherever it stands at the start. */
export function hasOwnFocus({ focus, focusMm, positions = [] }: Protocol): boolean {
  if (focus) return focus.kind !== 'map' || focus.startMm !== undefined;
  return focusMm !== undefined || positions.some((position) => position.focusMm !== undefined);
}

/** The same scan of a sample that lies elsewhere. Its focus points move with it. */
export function shifted(protocol: Protocol, byMm: Xy, liftMm: number): Protocol {
  const { calibration, positions, anchor, originMm, focus, focusMm } = protocol;
  const lifted = (heightMm: number): number => tidyMm(heightMm + liftMm);
  const moved = <Place extends { stageMm: Xy; focusMm?: number }>(place: Place): Place => ({
    ...place,
    stageMm: tidy(add(place.stageMm, byMm)),
    ...(place.focusMm !== undefined && { focusMm: lifted(place.focusMm) }),
  });
  const movedFocus = (from: Focus): Focus => {
    if (from.kind !== 'map') return { ...from, points: from.points.map(moved) };
    return from.startMm === undefined ? from : { ...from, startMm: lifted(from.startMm) };
  };
  return {
    ...protocol,
    ...(calibration && { calibration: calibration.map(moved) }),
    ...(positions && { positions: positions.map(moved) }),
    ...(anchor && { anchor: moved(anchor) }),
    ...(originMm && { originMm: tidy(add(originMm, byMm)) }),
    ...(focus && { focus: movedFocus(focus) }),
    ...(focusMm !== undefined && { focusMm: lifted(focusMm) }),
  };
}
