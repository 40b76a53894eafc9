import { describe, expect, it } from 'vitest';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { equipmentOf, checkSequence } from '../../../main/sequence/check-sequence';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { PRESETS } from '../../../shared/scan/presets';
import { parseProtocol } from '../../../shared/scan/protocol';
import { withKeptRenamed } from '../../../shared/sequence/rename';
import { SCAN_SETTING_KEYS } from '../../../shared/sequence/scan-settings';
import { ownSetting, withSettings } from '../../../shared/sequence/scan-step';
import { withUnits } from '../../../shared/sequence/units';
import { answering, demo, f, part, RELAY, remember, repeat, sequenceOf, set, wait } from './rig';

const TWO_WELLS = { ...DEMO_PROTOCOL, wells: ['A1', 'B1'] };
const AREA = PRESETS.find(({ name }) => name === 'area_coverslip');
const HOME = { step: 'home', axes: ['x', 'y', 'focus'] };
const scan = (settings, protocol: object = TWO_WELLS) => ({ step: 'scan', protocol, settings });
const ask = (name, unit?) => ({ step: 'ask', message: `The ${name}?`, for: 'number', name, unit });

async function problemsOf(...steps) {
  const { bench } = await demo();
  const equipment = await equipmentOf(bench, ['x', 'y', 'focus']);
  const problems = await checkSequence(bench, sequenceOf([HOME, ...steps]), equipment);
  return problems.map(({ level, message }) => `${level}: ${message}`);
}

describe('a scan step whose numbers are formulas', () => {
  it('scans where and how they say, in each lap, and keeps the values with the scan', async () => {
    const { start, store, rows } = await demo();
    const settings = { shiftXMm: f('9 * [column]'), samples: f('[column] + 1'), settleMs: 50 };
    const running = await start([HOME, repeat(2, ask('column'), scan(settings))]);
    expect(await answering(running, ['2', '5'])).toMatchObject({ status: 'completed' });
    for (const [id, column] of [
      [2, 2],
      [3, 5],
    ]) {
      const cells = (await rows(id)).map((row) => [
        row.well,
        Number(row.x_mm),
        Number(row['photodiode (V)']),
      ]);
      expect(cells).toEqual(
        ['A1', 'B1'].map((well, row) => [
          well,
          expect.closeTo(demoWellCentreMm(row, 0)[0] + 9 * column, 2),
          expect.closeTo(demoWellVolts(row, column), 2),
        ]),
      );
      expect(store.get(id).recipe).toMatchObject({ samples: column + 1, settleMs: 50 });
    }
    const words = 'Shift in X 45 mm, Settle time 50 ms, Readings to average 6';
    expect(store.get(3).notes).toBe(words);
    expect(store.events(store.get(1)).at(-1).text).toBe(
      `Began the scan "Demo plate" as run 3, with ${words}.`,
    );
  });

  it('owns and moves the focus, though its set-up has none', async () => {
    const { run, bench } = await demo();
    const steps = [remember('height', '3.5', 'mm'), scan({ focusMm: f('[height] + 1') })];
    expect(await run(steps, { home: true })).toMatchObject({ status: 'completed' });
    expect(await bench.axes.get('focus').position()).toBeCloseTo(4.5, 3);
  });

  it.each([
    [{ shiftXMm: f('[n] * 100') }, /^Step 4: .* 214\.75 mm, beyond its travel/],
    [{ samples: f('[n] / 4') }, /^Step 4: Readings to average must be a whole number, not 0\.5\.$/],
    [{ settleMs: f('-[n]') }, /^Step 4: Settle time must be at least 0 ms, not -2 ms\.$/],
    [{ settleMs: f('1 / ([n] - 2)') }, /^Step 4: The formula .* has no value/],
  ])('fails before any move for %j, and leaves the bench safe', async (settings, message) => {
    const { run, world, bench, store } = await demo();
    const outcome = await run([HOME, set('valve', true), remember('n', '2'), scan(settings)]);
    expect(outcome).toMatchObject({ status: 'failed', message: expect.stringMatching(message) });
    expect(await bench.axes.get('x').position()).toBe(0);
    expect([world.relays.output(RELAY.valve), store.list().length]).toEqual([false, 1]);
  });

  it('says what the planner says of the values that it was given', async () => {
    const { run, store } = await demo();
    const slide = { ...AREA, mode: 'continuous', areaMm: [4, 2], exposureUs: 10, speedMmPerS: 10 };
    const steps = [HOME, remember('t', '500', 'µs'), scan({ exposureUs: f('[t]') }, slide)];
    expect(await run(steps)).toMatchObject({ status: 'completed' });
    expect(store.events(store.get(1)).at(-1).text).toMatch(
      /with Exposure 500 µs\. .*blurred by 10\.42 pixels/,
    );
  });

  it("files a part's scan under its serial number", async () => {
    const { start, store } = await demo();
    const check = { step: 'check', channel: 'photodiode', low: -1 };
    await answering(await start([HOME, part(scan(undefined), check)]), ['SN-7']);
    expect(store.get(2).sampleId).toBe('SN-7');
  });
});

describe('before the run', () => {
  it.each([
    [{ shiftXMm: 200 }, /^error: .* 214\.75 mm, beyond its travel/],
    [{ shiftXMm: f('100 + 100') }, /^error: .* 214\.75 mm, beyond its travel/],
    [{ samples: 0 }, /^error: Readings to average must be at least 1, not 0\.$/],
    [{ exposureUs: 5 }, /^error: "Exposure" does not apply to the set-up "Demo plate"/],
    [{ settleMs: f('[nothing]') }, /^error: .*nothing/],
    [{ settleMs: f('[pressure]') }, /^warning: \[pressure\] is in kPa, but "Settle time" is in ms/],
  ])('points at %j', async (settings, problem) => {
    expect(await problemsOf(scan(settings))).toEqual([expect.stringMatching(problem)]);
  });

  it('warns of a wait in other units than seconds', async () => {
    expect(await problemsOf(ask('soak', 'min'), wait(f('[soak]')))).toEqual([
      'warning: [soak] is in min, but "Time" is in s. Nothing is converted.',
    ]);
  });

  it('names a setting that does not exist', () => {
    expect(() => sequenceOf([scan({ setleMs: 1 })])).toThrow(/unknown key "setleMs"/);
  });

  it('follows a renamed value, and notes units once', async () => {
    const { bench } = await demo();
    const equipment = await equipmentOf(bench, []);
    const steps = withUnits(sequenceOf([ask('t', 'ms'), scan({ settleMs: f('[t]') })]).steps, equipment);
    expect(withUnits(steps, equipment)).toBe(steps);
    expect(withKeptRenamed(steps, 't', 'rest')[1].settings).toEqual({
      settleMs: { formula: '[rest]', units: { rest: 'ms' } },
    });
  });
});

describe('the settings', () => {
  const point = (x, y, focusMm) => ({ stageMm: [x, y], focusMm });
  const full = {
    areaMm: [10, 20],
    originMm: [1, 2],
    focusMm: 3,
    sites: { rows: 2, columns: 3, spacingMm: [1, 2] },
    tuning: { speedMmPerS: 50, accelerationMmPerS2: [100, 200], settlingMs: 4 },
  };
  const wells = parseProtocol({
    ...{ format: 'benchline-protocol', version: 1, kind: 'wells', read: ['a'], ...full },
    lamp: { output: 'setpoint', on: 5, off: 1 },
    repeat: { times: 2, everyMin: 1 },
  });
  const imaging = parseProtocol({ ...AREA, ...full });

  it.each(SCAN_SETTING_KEYS.filter((key) => !key.startsWith('shift')))('%s changes itself alone', (key) => {
    const protocol = [wells, imaging].find((each) => ownSetting(each, key) !== undefined);
    const all = (of) => Object.fromEntries(SCAN_SETTING_KEYS.map((each) => [each, ownSetting(of, each)]));
    const before = all(protocol);
    expect(all(parseProtocol(withSettings(protocol, { [key]: 7 })))).toEqual({ ...before, [key]: 7 });
    expect(all(protocol)).toEqual(before);
  });

  it('takes the overlap in percent', () => {
    expect(withSettings(imaging, { overlapPercent: 7 }).overlap).toBe(0.07);
    expect(() => withSettings(imaging, { overlapPercent: 95 })).toThrow(
      'Overlap must be at most 90 %, not 95 %.',
    );
  });

  it('shifts an origin, a list with its anchor, and their focus', () => {
    const by = { shiftXMm: 10, shiftYMm: -1, shiftFocusMm: 0.1 };
    const plane = { ...imaging, focus: { kind: 'plane', points: [point(1, 2, 0.2)] } };
    expect(withSettings(plane, by)).toMatchObject({
      originMm: [11, 1],
      focus: { points: [point(11, 1, 0.3)] },
    });
    const list = { ...wells, positions: [point(5, 5, 1)], anchor: point(6, 6, 2) };
    expect(withSettings(list, by)).toMatchObject({
      positions: [point(15, 4, 1.1)],
      anchor: point(16, 5, 2.1),
    });
  });

  it('refuses a focus that would change nothing', () => {
    const map = { ...imaging, focus: { kind: 'map', offsetsUm: [[0]] } };
    expect(() => withSettings(map, { focusMm: 1 })).toThrow(/"Focus" does not apply/);
    expect(() => withSettings(map, { shiftFocusMm: 1 })).toThrow(/"Shift in focus" does not apply/);
    expect(() => withSettings(AREA, { shiftFocusMm: 1 })).toThrow(/"Shift in focus" does not apply/);
  });
});
