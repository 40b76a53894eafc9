import { add, distance, scale, subtract, type Xy } from '../../shared/plate/xy';
import { suggestFocusPoints } from '../../shared/scan/focus-surface';
import { fieldOfViewMm } from '../../shared/scan/passes';
import type { FocusPoint, Protocol } from '../../shared/scan/protocol';
import { resolveSample } from '../../shared/scan/sample';

/** The very corners of a slide or coverslip are empty, chipped or under the holder. */
const EDGE_SHARE = 0.1;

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
    const spanMm = subtract(areaMm, insetMm);
    return suggestFocusPoints(
      [EDGE_SHARE, 1 - EDGE_SHARE].map((share) => add(originMm, scale(spanMm, share))),
    );
  }
  const centresMm = sample.targets.map(({ stageAt }) => stageAt([0, 0]));
  return [...new Set(suggestFocusPoints(centresMm).map((place) => nearest(centresMm, place)))];
}

/** The first place that no recorded point is nearest to, since the user may stray to find something to focus on. */
export function nextFocusPlace(placesMm: readonly Xy[], points: readonly FocusPoint[]): Xy | undefined {
  return placesMm.find((place) => !points.some(({ stageMm }) => nearest(placesMm, stageMm) === place));
}
