import { describe, expect, test } from 'vitest';
import { read } from './support';

/** Two rows of three wells, off centre, so that a missed flip of y shows. */
function labware(change?) {
  const ordering = [1, 2, 3].map((column) => [`A${column}`, `B${column}`]);
  const wells = ordering.flatMap((names, column) =>
    names.map((name, row) => [
      name,
      { shape: 'circular', diameter: 12, x: 20 + 30 * column, y: 70 - 25 * row },
    ]),
  );
  const file = {
    schemaVersion: 2,
    metadata: { displayName: 'Six' },
    dimensions: { xDimension: 120, yDimension: 80 },
    ordering,
    wells: Object.fromEntries(wells.reverse()),
  };
  change?.(file);
  return file;
}

describe('Opentrons labware', () => {
  test('is measured from the top left corner', () => {
    expect(read(labware()).plate).toEqual({
      name: 'Six',
      rows: 2,
      columns: 3,
      pitchMm: [30, 25],
      a1Mm: [20, 10],
      footprintMm: [120, 80],
      wellShape: 'round',
      wellSizeMm: [12, 12],
    });
  });

  test.each([0, 7])('in schema 3 is the same plate, with its back left corner at %i mm', (corner) => {
    const moved = labware((file) => {
      delete file.dimensions;
      file.schemaVersion = 3;
      const frontRightTop = { x: corner + 120, y: corner - 80 };
      file.extents = { total: { backLeftBottom: { x: corner, y: corner }, frontRightTop } };
      for (const well of file.ordering.flat().map((name) => file.wells[name]))
        [well.x, well.y] = [well.x + corner, well.y + corner - 80];
    });
    expect(read(moved).plate).toEqual(read(labware()).plate);
  });

  test.each([
    [(file) => (file.wells.B2.x += 0.5), 'B2 lies 0.50 mm off it'],
    [(file) => file.ordering[1].pop(), 'B2 is missing'],
    [(file) => (file.schemaVersion = 3), 'extents'],
    [(file) => (file.schemaVersion = 4), 'only schemas 2 and 3'],
    [(file) => (file.parameters = { isTiprack: true }), 'a rack of pipette tips'],
    [(file) => delete file.wells.A1.y, 'wells.A1.y'],
  ])('is refused when it is no even plate (%#)', (change, message) => {
    expect(() => read(labware(change))).toThrow(message);
  });
});

const list14 = (...POSITIONS) => ({ ID: 'Micro-Manager XY-position list', VERSION: 3, POSITIONS });
const XY = { DEVICE: 'Stage', AXES: 2, X: -1500, Y: 2250.5, Z: 0 };
const FOCUS = { DEVICE: 'Drive', AXES: 1, X: 125, Y: 0, Z: 0 };
const site = (DEVICES) => ({ LABEL: 'Site', DEFAULT_XY_STAGE: 'Stage', DEFAULT_Z_STAGE: 'Drive', DEVICES });

describe('a Micro-Manager position list', () => {
  test('in the 1.4 layout has its focus under X, and a missing focus is not zero', () => {
    expect(read(list14(site([FOCUS, XY]), site([XY]))).positions).toStrictEqual([
      { name: 'Site', stageMm: [-1.5, 2.2505], focusMm: 0.125 },
      { name: 'Site (2)', stageMm: [-1.5, 2.2505] },
    ]);
  });

  test('in the 2.0 layout takes the main focus drive, and names the devices left out', () => {
    const device = (scalar, ...array) => ({ Device: { scalar }, Position_um: { array } });
    const position = {
      Label: { scalar: 'B3-Site_0' },
      DefaultXYStage: { scalar: 'Stage' },
      DefaultZStage: { scalar: 'Drive' },
      DevicePositions: { array: [device('Offset', 9), device('Stage', 1000, -2000), device('Drive', 500)] },
    };
    const file = {
      format: 'Micro-Manager Property Map',
      major_version: 2,
      map: { StagePositions: { array: [position] } },
    };
    expect(read(file)).toEqual({
      kind: 'positions',
      positions: [{ name: 'B3-Site_0', stageMm: [1, -2], focusMm: 0.5 }],
      notes: [expect.stringContaining('"Offset"')],
    });
  });

  test.each([
    [list14(), 'holds no positions'],
    [list14(site([FOCUS])), 'gives "Site" no place for its XY stage "Stage"'],
    [{ format: 'Micro-Manager Property Map', major_version: 2, map: {} }, 'map.StagePositions'],
  ])('is refused without places (%#)', (file, message) => {
    expect(() => read(file)).toThrow(message);
  });
});

test.each([
  [{ format: 'benchline-protocol' }, 'Open it instead'],
  [[{}], 'is neither Opentrons labware nor'],
  ['// mine\n{"wells": {"A1": 1}}', 'line 1: not valid JSON'],
])('says what other JSON is (%#)', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
