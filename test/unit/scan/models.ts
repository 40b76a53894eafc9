import { PRESETS } from '../../../shared/scan/presets';
import { parseProtocol } from '../../../shared/scan/protocol';

const axis = (name, lengthMm, accelerationMmPerS2, speedMmPerS = 750) => ({
  name,
  travelMm: [0, lengthMm],
  speedMmPerS,
  accelerationMmPerS2,
  microstepMm: 1e-6,
  positionMm: 0,
});

export const STAGE = {
  x: axis('x', 130, 9000),
  y: axis('y', 100, 23_000),
  focus: { ...axis('focus', 25, 1000, 20), positionMm: 10 },
  streams: true,
  moveOverheadS: 0,
  checkS: 0,
};

/** A preset with changes; `undefined` removes a key. */
export function preset(name, changes = {}) {
  return parseProtocol(JSON.parse(JSON.stringify({ ...PRESETS.find((p) => p.name === name), ...changes })));
}

export const wells = (changes = {}) => preset('96-well read', changes);
export const NO_PLATE = { plate: undefined, wells: undefined, calibration: undefined };
export const NO_AREA = { originMm: undefined, areaMm: undefined };

export const grid = (rows, columns, valueAt) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => valueAt(row, column)),
  );
