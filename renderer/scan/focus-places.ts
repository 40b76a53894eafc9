import { add, distance, subtract, type Xy } from '../../shared/plate/xy';
import { suggestFocusPoints } from '../../shared/scan/focus-surface';
import { fieldOfViewMm } from '../../shared/scan/passes';
import type { FocusPoint, Protocol } from '../../shared/scan/protocol';
import { resolveSample } from '../../shared/scan/sample';

function nearest(placesMm: readonly Xy[], toMm: Xy): Xy {
  return placesMm.reduce((best, place) => (distance(place, toMm) < distance(best, toMm) ? place : best));
}

/** Four corners and the centre, each on the sample itself: between wells there is nothing to focus on. */
export function focusPlaces(protocol: Protocol): Xy[] {
  const sample = resolveSample(protocol);
  if (sample.kind === 'rectangle') {
    const fieldMm = protocol.kind === 'imaging' ? Math.max(...fieldOfViewMm(protocol)) : 0;
    const { originMm, areaMm } = sample;
    const insetMm: Xy = [Math.min(fieldMm, areaMm[0] / 2), Math.min(fieldMm, areaMm[1] / 2)];
    return suggestFocusPoints([originMm, add(originMm, subtract(areaMm, insetMm))]);
  }
  const centresMm = sample.targets.map(({ stageAt }) => stageAt([0, 0]));
  return [...new Set(suggestFocusPoints(centresMm).map((place) => nearest(centresMm, place)))];
}

/** The first place that no recorded point is nearest to, since the user may stray to find something to focus on. */
export function nextFocusPlace(placesMm: readonly Xy[], points: readonly FocusPoint[]): Xy | undefined {
  return placesMm.find((place) => !points.some(({ stageMm }) => nearest(placesMm, stageMm) === place));
}
