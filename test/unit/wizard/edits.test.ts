import { expect, test } from 'vitest';
import {
  newImaging,
  newProtocol,
  splitAcquisition,
  withAcquisition,
  withArea,
  withPlate,
  withPositions,
} from '../../../renderer/scan/edits';
import { focusPlaces, nextFocusPlace } from '../../../renderer/scan/focus-places';
import { DEFAULT_CAMERAS } from '../../../shared/scan/camera';
import { PRESETS } from '../../../shared/scan/presets';
import { parseProtocol } from '../../../shared/scan/protocol';
import { resolveSample } from '../../../shared/scan/sample';

const [WELLS_96] = PRESETS;

test('a smaller plate keeps the recorded wells that it has, and drops the selection and the labels', () => {
  const labelled = { ...WELLS_96, labels: { columns: ['x'], wells: [] } };
  expect(withPlate(labelled, 'corning-24')).toMatchObject({
    calibration: [{ well: 'A1' }],
    wells: undefined,
    labels: undefined,
  });
});

test('another sample leaves nothing of the one before', () => {
  expect(resolveSample({ ...withArea(WELLS_96, [5, 5]), originMm: [1, 1] }).kind).toBe('rectangle');
  expect(resolveSample(withPositions(WELLS_96, [{ name: 'p', stageMm: [1, 1] }])).kind).toBe('positions');
});

test.each(PRESETS)('$name stays a valid protocol through a change of acquisition and back', (preset) => {
  const other =
    preset.kind === 'wells' ? newImaging(DEFAULT_CAMERAS[0]) : splitAcquisition(newProtocol(['a']))[0];
  const switched = parseProtocol(withAcquisition(preset, other));
  expect(parseProtocol(withAcquisition(switched, splitAcquisition(preset)[0]))).toEqual(preset);
});

test('focus places on a plate are centres of chosen wells, offered until each has a point near it', () => {
  const places = focusPlaces({ ...WELLS_96, wells: ['A1:C3'] });
  expect(places.map((place) => place.map((mm) => mm.toFixed(2)).join())).toEqual([
    '14.38,11.24',
    '32.38,11.24',
    '32.38,29.24',
    '14.38,29.24',
    '23.38,20.24',
  ]);
  expect(nextFocusPlace(places, [{ stageMm: [15, 12], focusMm: 1 }])).toBe(places[1]);
});
