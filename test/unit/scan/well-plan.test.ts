import { describe, expect, it } from 'vitest';
import { fitFocusSurface, focusAtMm, suggestFocusPoints } from '../../../shared/scan/focus-surface';
import { planProtocol } from '../../../shared/scan/planner';
import { moveS } from '../../../shared/scan/trapezoid';
import { grid, NO_PLATE, STAGE, wells } from './models';

const plan = (changes, stage = STAGE, io = undefined) => planProtocol(wells(changes), stage, io);
const places = ({ points }) => points.map(({ xMm, yMm }) => [xMm, yMm]);

describe('a well plan', () => {
  it('snakes over the preset plate', () => {
    const { points, warnings, refusal } = plan();
    expect([points.length, warnings, refusal]).toEqual([96, [], undefined]);
    expect([0, 11, 12, 95].map((index) => points[index])).toMatchObject([
      { well: 'A1', xMm: 14.38, yMm: 11.24 },
      { well: 'A12', xMm: 113.38, yMm: 11.24 },
      { well: 'B12', xMm: 113.38, yMm: 20.24 },
      { well: 'H1', xMm: 14.38, yMm: 74.24 },
    ]);
  });

  it('adds up moves, settling, readings, the lamp and repeats', () => {
    const io = { readS: 0.2, switchS: 0.01 };
    const motionS = moveS(14.38, STAGE.x) + 88 * moveS(9, STAGE.x) + 7 * moveS(9, STAGE.y);
    expect(plan({}, STAGE, io).durationS).toBeCloseTo(motionS + 96 * 0.22, 6);
    expect(plan({ lamp: { output: 'lamp', warmUpMs: 50 } }, STAGE, io).durationS).toBeCloseTo(
      motionS + 96 * 0.288,
      6,
    );
    const repeated = plan({ repeat: { times: 3, everyMin: 10 } }, STAGE, io);
    expect(repeated.durationS).toBeCloseTo(1200 + plan({}, STAGE, io).durationS, 6);
    expect(plan({ repeat: { times: 3, everyMin: 0.1 } }, STAGE, io).warnings).toEqual([
      expect.stringMatching(/without a break/),
    ]);
  });

  it('numbers sites row by row in the plate’s own directions', () => {
    const calibration = [
      ['A1', 110, 10],
      ['A12', 11, 10],
      ['H1', 110, 73],
    ].map(([well, ...stageMm]) => ({ well, stageMm }));
    const { points } = plan({
      wells: ['A1'],
      calibration,
      sites: { rows: 2, columns: 2, spacingMm: [2, 1] },
    });
    expect(points.map(({ site, xMm, yMm }) => [site, xMm, yMm])).toEqual([
      [1, 111, 9.5],
      [2, 109, 9.5],
      [4, 109, 10.5],
      [3, 111, 10.5],
    ]);
  });

  it('keeps sites in their own well', () => {
    expect(plan({ sites: { rows: 9, columns: 9 } }).warnings).toEqual([]);
    expect(plan({ sites: { rows: 2, columns: 2, spacingMm: [6, 6] } }).warnings).toEqual([
      expect.stringMatching(/outside the well/),
    ]);
    expect(() => plan({ sites: { rows: 1, columns: 3, spacingMm: [5, 5] } })).toThrow(/nearer the next well/);
  });

  it('reads a rectangle on a grid', () => {
    const read = plan({ ...NO_PLATE, originMm: [10, 20], areaMm: [4, 3], sites: { rows: 2, columns: 3 } });
    expect(places(read)).toEqual([
      [10, 20],
      [12, 20],
      [14, 20],
      [14, 23],
      [12, 23],
      [10, 23],
    ]);
  });

  it('moves a list of positions to its anchor, and gives one without a focus that of the others', () => {
    const positions = [
      { name: 'one', stageMm: [-5, -5], focusMm: -1 },
      { name: 'two', stageMm: [-3, 0] },
    ];
    expect(() => plan({ ...NO_PLATE, positions })).toThrow(/one needs the axis "x" at -5 mm/);
    const anchored = { ...NO_PLATE, positions, anchor: { name: 'one', stageMm: [10, 10], focusMm: 4 } };
    expect(plan(anchored).points).toMatchObject([
      { well: 'one', xMm: 10, yMm: 10, focusMm: 4 },
      { xMm: 12, yMm: 15, focusMm: 4 },
    ]);
    expect(plan(anchored, { ...STAGE, focus: undefined }).warnings).toEqual([
      expect.stringMatching(/no focus axis/),
    ]);
  });

  it('takes a focus map in the shape of the plate', () => {
    const focus = { kind: 'map', offsetsUm: grid(8, 12, (row, column) => 100 * row + column) };
    expect(plan({ focus }).points[12]).toMatchObject({ well: 'B12', focusMm: 10.111 });
    expect(plan({ focus }, { ...STAGE, focus: { ...STAGE.focus, positionMm: undefined } }).refusal).toMatch(
      /not homed/,
    );
  });

  it('names the well and the limit that it is beyond', () => {
    expect(() => plan({ calibration: [{ well: 'A1', stageMm: [40, 10] }] })).toThrow(
      /A12 needs the axis "x" at 139 mm, beyond its travel of 0 to 130 mm/,
    );
    expect(() => plan({}, { ...STAGE, y: { ...STAGE.y, softLimitsMm: [0, 70] } })).toThrow(
      /H12 .* 74.24 mm, beyond its soft limits of 0 to 70/,
    );
  });

  it('can be shown but not run when the calibration fits another plate', () => {
    expect(plan({ plate: 'slas-384', wells: ['D6'] }).refusal).toMatch(/96 wells.*wrong plate/);
  });

  it.each([
    [{ setleMs: 5 }, /unknown key "setleMs"/],
    [{ sites: { rows: 1, columns: 1, gap: 2 } }, /unknown key "gap" in sites/],
    [{ plate: { name: 'Mine', rows: 2 } }, /plate\.columns/],
    [{ version: 2 }, /Update Benchline/],
    [{ kind: 'well' }, /kind.*wells/],
    [{ wells: [] }, /No well is chosen/],
    [{ read: ['a', 'a'] }, /reads "a" twice/],
    [{ areaMm: [1, 1] }, /more than one sample/],
    [{ originMm: [1, 1] }, /"originMm" but no "areaMm"/],
    [NO_PLATE, /no sample/],
    [{ labels: { columns: ['Drug'], wells: [{ well: 'P1', values: ['x'] }] } }, /"P1" is not on this plate/],
    [{ sites: { rows: 1000, columns: 1000 } }, /96,000,000 sites/],
  ])('refuses %j', (changes, message) => expect(() => plan(changes)).toThrow(message));
});

describe('a focus surface', () => {
  const five = suggestFocusPoints([
    [10, 10],
    [110, 70],
  ]);
  const recorded = (at, focusAt) => at.map((stageMm) => ({ stageMm, focusMm: focusAt(...stageMm) }));
  const tilt = (x, y) => 5 + 0.001 * x - 0.002 * y;
  const bowl = (x, y) => tilt(x, y) + 2e-5 * ((x - 50) ** 2 + (y - 45) ** 2);
  const saddle = (x, y) => tilt(x, y) + 2e-5 * x * x - 3e-5 * y * y;

  it.each([
    ['plane', five, tilt],
    ['plane', five.slice(0, 3), tilt],
    ['curved', five, bowl],
    [
      'curved',
      [
        [60, 10],
        [60, 70],
        [10, 40],
        [110, 40],
        [60, 40],
      ],
      saddle,
    ],
    ['curved', grid(3, 3, (row, column) => [10 + 50 * column, 10 + 30 * row]).flat(), saddle],
  ])('as a %s follows the sample between its points (%#)', (kind, at, truth) => {
    expect(focusAtMm(fitFocusSurface(kind, recorded(at, truth)), [33, 58])).toBeCloseTo(truth(33, 58), 9);
  });

  it('warns of a point that it misses', () => {
    expect(plan({ focus: { kind: 'plane', points: recorded(five, bowl) } }).warnings).toEqual([
      expect.stringMatching(/by up to 54 µm. Point 5 does not fit/),
    ]);
  });

  it('is refused when five points inside A1 would take H12 far beyond their heights', () => {
    const inA1 = suggestFocusPoints([
      [13.38, 10.24],
      [15.38, 12.24],
    ]);
    const points = inA1.map((stageMm, index) => ({ stageMm, focusMm: index === 4 ? 4.999 : 5 }));
    const wild = plan({ focus: { kind: 'curved', points } });
    expect(wild.refusal).toMatch(/to 11\.88\d* mm at H12, but its points were recorded from 4.999 to 5 mm/);
    expect(wild.warnings).toEqual([
      expect.stringMatching(/outside the recorded focus points.* H12 is 116.0 mm/),
    ]);
    const level = plan({ focus: { kind: 'plane', points } });
    expect([level.refusal, level.warnings]).toEqual([undefined, wild.warnings]);
    const wide = plan({ focus: { kind: 'plane', points: recorded(five, tilt) } });
    expect(wide).toMatchObject({ refusal: undefined, warnings: [] });
    expect(wide.focusRangeMm).toEqual(
      [tilt(14.38, 74.24), tilt(113.38, 11.24)].map((mm) => expect.closeTo(mm, 5)),
    );
  });

  it('refuses points that cannot define it', () => {
    expect(() =>
      fitFocusSurface(
        'plane',
        recorded(
          [
            [0, 0],
            [10, 10],
            [20, 20.01],
          ],
          tilt,
        ),
      ),
    ).toThrow(/not in one line/);
    expect(() => fitFocusSurface('curved', recorded(five.slice(0, 4), bowl))).toThrow(/one in the middle/);
    expect(() => fitFocusSurface('plane', [])).toThrow(/0 focus points/);
  });
});

it("warns when an anchor moves a list, but leaves the other instrument's focus as it is", () => {
  const positions = [{ name: 'P', stageMm: [1, 1], focusMm: 20 }];
  const warningsWith = (focusMm) =>
    planProtocol(wells({ ...NO_PLATE, positions, anchor: { name: 'P', stageMm: [30, 30], focusMm } }), STAGE)
      .warnings;
  expect(warningsWith(undefined)).toEqual([expect.stringContaining('anchor "P" has no focus')]);
  expect(warningsWith(5)).toEqual([]);
});
