import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BenchlineError } from '../../../shared/errors';
import { circleThrough, fitCalibration, plateToStage, stageToPlate } from '../../../shared/plate/calibration';
import { PLATES, resolvePlate, wellCentreMm } from '../../../shared/plate/plate';
import {
  allWells,
  formatWellRanges,
  orderWells,
  parseWell,
  parseWellRanges,
  wellName,
} from '../../../shared/plate/wells';

const [P96, P1536] = [PLATES.get('slas-96'), PLATES.get('slas-1536')];
const names = (text, plate = P96) => parseWellRanges(text, plate).map(wellName).join(' ');
const fit = (points, plate = P96) =>
  fitCalibration(
    plate,
    Object.entries(points).map(([well, stageMm]) => ({ well, stageMm })),
  );
const stageOf = (calibration, well) => plateToStage(calibration, wellCentreMm(P96, parseWell(well)));
const near = (xy) => xy.map((value) => expect.closeTo(value, 6));

describe('plates', () => {
  it('range from 6 to 1536 wells', () => {
    expect([...PLATES.values()].map(({ rows, columns }) => rows * columns)).toEqual([
      6, 12, 24, 48, 96, 384, 1536,
    ]);
  });

  it.each(['slas-96', 'slas-384', 'slas-1536'])('centre the grid of %s on its footprint', (id) => {
    const plate = resolvePlate(id);
    const [xMm, yMm] = wellCentreMm(plate, allWells(plate).at(-1));
    expect([xMm + plate.a1Mm[0], yMm + plate.a1Mm[1]]).toEqual(near([127.76, 85.48]));
  });

  it('list the choices for an unknown one', () => {
    expect(() => resolvePlate('__proto__')).toThrow(/no plate "__proto__".*slas-96/);
  });
});

describe('wells', () => {
  it('are named past Z, and read in any spelling', () => {
    expect([25, 26, 31].map((row) => wellName({ row, column: 47 }))).toEqual(['Z48', 'AA48', 'AF48']);
    expect(['aa1', 'AA01', ' AA1 '].map(parseWell)).toEqual(Array(3).fill({ row: 26, column: 0 }));
    expect(['A0', '1A', 'A', '', 'A1.5', 'Ä1'].map(parseWell)).toEqual(Array(6).fill(undefined));
  });

  it('are chosen by block, row and column, each once', () => {
    expect(names('b2 : A01; h12, A1')).toBe('A1 A2 B1 B2 H12');
    expect(names(['C3-C4', 'D1'])).toBe('C3 C4 D1');
    expect(parseWellRanges('B:C', P96)).toHaveLength(24);
    expect(parseWellRanges('11:12 A', P96)).toHaveLength(26);
    expect(names('Z48:AA48', P1536)).toBe('Z48 AA48');
  });

  it('name the term that is wrong', () => {
    expect(() => names('A1, A1:I12')).toThrow(/"A1:I12" is not on this plate.*A1 to H12/);
    expect(() => names('A1:B')).toThrow(/"A1:B" is not a well or a range/);
  });

  it('are visited in snake, row or column order', () => {
    const order = (text, how) => orderWells(parseWellRanges(text, P1536), how).map(wellName).join(' ');
    expect(order('Z9:AB10', 'snake')).toBe('Z9 Z10 AA10 AA9 AB9 AB10');
    expect(order('A1:A2 C1:C2', 'snake')).toBe('A1 A2 C2 C1');
    expect(order('A1:B2', 'row')).toBe('A1 A2 B1 B2');
    expect(order('A1:B2', 'column')).toBe('A1 B1 A2 B2');
    expect(order('A1:B2', 'column-snake')).toBe('A1 B1 B2 A2');
  });

  it('come back the same from their ranges', () => {
    expect(formatWellRanges(allWells(P1536))).toEqual(['A1:AF48']);
    fc.assert(
      fc.property(fc.subarray(allWells(P96)), (chosen) => {
        expect(parseWellRanges(formatWellRanges(chosen), P96)).toEqual(chosen);
      }),
      { seed: 1 },
    );
  });

  it('give wells on the plate or a plain refusal, whatever is typed', () => {
    const piece = fc.oneof(
      fc.constantFrom(...'AaHIZ0129:-–,; \t'),
      fc.string({ unit: 'binary', maxLength: 1 }),
    );
    const all = new Set(allWells(P96).map(wellName));
    fc.assert(
      fc.property(fc.string({ unit: piece }), (text) => {
        try {
          return parseWellRanges(text, P96).every((well) => all.has(wellName(well)));
        } catch (error) {
          return error instanceof BenchlineError && error.code === 'invalid-input';
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe('calibration', () => {
  it('places the plate from any one well', () => {
    expect(stageOf(fit({ C5: [50, 40] }), 'A1')).toEqual(near([14, 22]));
  });

  it('turns it with two, and asks for a third when the turn may be a mirror', () => {
    const slight = fit({ A1: [10, 10], A12: [10 + 99 * Math.cos(0.01), 10 + 99 * Math.sin(0.01)] });
    expect(slight).toMatchObject({ rotationDeg: expect.closeTo(0.573, 3), mirrored: false, warnings: [] });
    expect(fit({ A1: [110, 10], A12: [11, 10] }).warnings).toEqual([
      expect.stringMatching(/180°.*third well/),
    ]);
  });

  it('warns when the wells are too close together to fix the turn', () => {
    expect(fit({ A1: [10, 10], A2: [19, 10.2] }).warnings).toEqual([expect.stringMatching(/close together/)]);
  });

  it('sees mirrored and swapped axes with three', () => {
    const mirrored = fit({ A1: [110, 10], A12: [11, 10], H1: [110, 73] });
    expect(mirrored).toMatchObject({ mirrored: true, swapped: false, warnings: [] });
    expect(stageOf(mirrored, 'H12')).toEqual(near([11, 73]));
    const swapped = fit({ A1: [10, 0], A12: [10, 99], H1: [73, 0] });
    expect(swapped.swapped).toBe(true);
    expect(stageOf(swapped, 'B3')).toEqual(near([19, 18]));
  });

  it('shows its error, and names the plate that would fit', () => {
    expect(fit({ A1: [0, 0], A12: [99.2, 0] })).toMatchObject({
      errorMm: expect.closeTo(0.1, 6),
      usable: true,
      warnings: [],
    });
    const wrong = fit({ A1: [0, 0], A12: [49.5, 0], H1: [0, 31.5] });
    expect(wrong).toMatchObject({
      usable: false,
      warnings: [expect.stringMatching(/384 wells.*wrong plate/)],
    });
  });

  it.each([
    [{ A1: [0, 0], A12: [99, 9] }, true, /recorded as A12 is really B12.*third well/],
    [{ A1: [0, 0], H12: [99, 54] }, false, /recorded as H12 is really G12/],
    [{ A1: [0, 0], A12: [99, 9], H1: [0, 63] }, false, /recorded as A12 is really B12/],
    [{ A1: [0, 0], A12: [100.5, 0], H1: [0, 63] }, true, /or a well may be recorded under the wrong name/],
  ])('tells a well recorded under its neighbour’s name from a slip, in %j', (points, usable, warning) =>
    expect(fit(points)).toMatchObject({ usable, warnings: [expect.stringMatching(warning)] }),
  );

  it.each([
    [{}, /no well is recorded/],
    [{ A1: [1, 1], a01: [20, 1] }, /A1 is recorded twice/],
    [{ A1: [1, 1], H12: [1, 1] }, /A1 and H12 are recorded at the same place/],
    [{ A1: [0, 0], B2: [9, 9], D4: [27, 27] }, /lie in one line/],
    [{ A1: [0, 0], A12: [99, 0], H1: [63, 0] }, /recorded along one line/],
    [{ P24: [0, 0] }, /"P24" is not on this plate/],
  ])('refuses %j', (points, message) => expect(() => fit(points)).toThrow(message));

  it('finds a centre from three points on the rim', () => {
    const rim = (radiusMm) =>
      [0.3, 2, 4].map((angle) => [20 + radiusMm * Math.cos(angle), 30 + radiusMm * Math.sin(angle)]);
    expect(circleThrough(rim(3.4), P96)).toEqual({
      centreMm: near([20, 30]),
      diameterMm: expect.closeTo(6.8, 6),
    });
    expect(circleThrough(rim(8), P96).warning).toMatch(/16.00 mm, where 6.86 mm/);
    expect(() =>
      circleThrough([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ).toThrow(/one line/);
  });

  it('finds every well of a plate turned or mirrored any way, recorded a little off', () => {
    const within = (size) => fc.double({ min: -size, max: size, noNaN: true });
    const slips = fc.array(within(0.05), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(
        fc.constantFrom(...PLATES.values()),
        within(Math.PI),
        fc.boolean(),
        within(200),
        slips,
        (plate, angle, flip, shiftMm, slipsMm) => {
          const truth = ({ row, column }) => {
            const [u, v] = [column * plate.pitchMm[0] * (flip ? -1 : 1), row * plate.pitchMm[1]];
            return [
              shiftMm + u * Math.cos(angle) - v * Math.sin(angle),
              u * Math.sin(angle) + v * Math.cos(angle) - shiftMm,
            ];
          };
          const all = allWells(plate);
          const points = [all[0], all[plate.columns - 1], all.at(-1)].map((well, index) => ({
            well: wellName(well),
            stageMm: truth(well).map((value, axis) => value + slipsMm[2 * index + axis]),
          }));
          const calibration = fitCalibration(plate, points);
          const missMm = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
          return (
            calibration.mirrored === flip &&
            calibration.warnings.length === 0 &&
            all.every((well) => {
              const centreMm = wellCentreMm(plate, well);
              return (
                missMm(plateToStage(calibration, centreMm), truth(well)) < 0.2 &&
                missMm(stageToPlate(calibration, truth(well)), centreMm) < 0.2
              );
            })
          );
        },
      ),
      { seed: 1 },
    );
  });
});
