import { parse } from 'csv-parse/sync';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { sleep } from '../../../main/clock';
import { exportRun } from '../../../main/runs/export/export-run';
import { mainEvents } from '../../../main/runs/main-events';
import { startRecording } from '../../../main/runs/recorder';
import { runTraces } from '../../../main/runs/traces';
import { runXy } from '../../../main/runs/xy';
import { cellText, checkCells } from '../../../shared/runs/results';
import { virtualDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';
import { csvRecords, csvText, ManualClock, newRun, openStore } from './support';

beforeEach(() => void vi.stubEnv('TZ', 'Europe/Berlin'));
afterEach(() => vi.unstubAllEnvs());

const gauge = (value: number) => ({ readings: [{ channel: 'gauge', value }] });

function stored(rows, overrides = {}) {
  const store = openStore();
  const clock = new ManualClock();
  const writer = store.begin(newRun({ channels: [{ name: 'gauge', unit: 'V' }], ...overrides }), clock);
  for (const row of rows) {
    writer.addRow(row);
    clock.advance(1500);
  }
  writer.finish();
  return store;
}

async function sheetsOf(store, options = {}) {
  const { path } = await exportRun(store, 1, join(tempDir(), 'run.XLSX'), options);
  return Object.fromEntries((await readXlsxFile(path)).map(({ sheet, data }) => [sheet, data]));
}

describe("a column of a plate map's labels", () => {
  // As typed; in a CSV with commas; in one with semicolons; in a workbook. Left out: as typed.
  it.each([
    ['0.5 1.5E-06 1', '0.5 1.5E-06 1', '0,5 1,5E-06 1', [0.5, 1.5e-6, 1]],
    ['-2.5 -1.5E-03 +5 -.5', '-2.5 -1.5E-03 +5 -.5', '-2,5 -1,5E-03 +5 -,5', [-2.5, -1.5e-3, 5, -0.5]],
    ['5,000 10,000 500', '5000 10000 500', '5000 10000 500', [5000, 10_000, 500]],
    ['1,000,000 2,500.5', '1000000 2500.5', '1000000 2500,5', [1e6, 2500.5]],
    ['0,5 1,250 -2', '0.5 1.250 -2', '0,5 1,250 -2', [0.5, 1.25, -2]],
    ['5,000 1,250', undefined, "'5,000 '1,250", undefined],
    ['007 1E2 1.10 MAR1', undefined, undefined, undefined],
    ['001 002 1.10', undefined, undefined, undefined],
    ['12345678901234567 1.5', undefined, undefined, undefined],
    ['-1.5E-03 blank 1e999', undefined, undefined, undefined],
    ['1.5 =1+1', "1.5 '=1+1", "1.5 '=1+1", undefined],
  ])('%s', async (typed, commas = typed, semicolons = typed, cells = typed.split(' ')) => {
    const wells = typed.split(' ').map((label, index) => ({ well: `A${index + 1}`, values: [label] }));
    const store = stored(
      wells.map(({ well, values }) => ({ ...gauge(1), well, labels: values })),
      { kind: 'scan', labels: ['Label'], recipe: { labels: { columns: ['Label'], wells } } },
    );
    const column = async (delimiter: string) =>
      parse(await csvText(store, 1, { semicolons: delimiter === ';' }), { delimiter, from: 2 })
        .map((row) => row[2])
        .join(' ');
    expect([await column(','), await column(';')]).toEqual([commas, semicolons]);
    expect((await sheetsOf(store)).Readings.slice(1).map((row) => row[2])).toEqual(cells);
  });
});

describe('a run of parts', () => {
  const leak = (value: number) => ({ name: 'Leak', value, unit: 'kPa', high: 0.5, passed: value <= 0.5 });
  const part = (part: number, serial: string, value: number, verdict: string) => [
    { ...gauge(value), part, serial, checks: [leak(value)] },
    { readings: [], part, serial, checks: [leak(value)], verdict },
  ];
  const rows = [
    ...part(1, '00123', 0.25, 'pass'),
    ...part(2, '=1+1', 0.75, 'fail'),
    { ...gauge(1), part: 3, serial: '1.10' },
  ];
  const layout = { kind: 'sequence', parts: true, checks: [{ name: 'Leak', unit: 'kPa' }], simulated: true };

  it('has columns for the serial number, each check and the verdict', async () => {
    const lines = (await csvText(stored(rows, layout), 1, { semicolons: true })).split('\n');
    expect(lines.map((line) => line.split(';').slice(2, -1).join(';'))).toEqual([
      'part;serial;gauge (V);Leak (kPa);Leak low (kPa);Leak high (kPa);Leak result;verdict',
      '1;00123;0,25;0,25;;0,5;PASS;',
      '1;00123;;0,25;;0,5;PASS;PASS',
      "2;'=1+1;0,75;0,75;;0,5;FAIL;",
      "2;'=1+1;;0,75;;0,5;FAIL;FAIL",
      '3;1.10;1;;;;;',
      '',
    ]);
  });

  it.each([
    [[0.25], 'INCOMPLETE', 0.25, 'PASS'],
    [[0.25, 0.75, 0.1], 'FAIL', 0.75, 'FAIL'],
  ])(
    'keeps the checks of a part that got no verdict, as in a crash: %j',
    async (values, word, value, result) => {
      const checked = values.map((value) => ({
        ...gauge(value),
        part: 1,
        serial: 'A',
        checks: [leak(value)],
      }));
      const { Parts } = await sheetsOf(stored(checked, layout));
      expect(Parts.slice(1)).toEqual([[1, 'A', word, 'Leak', value, 'kPa', null, 0.5, result]]);
    },
  );

  it('never shows a value that failed as equal to its limit', () => {
    const texts = (value: number) =>
      checkCells(leak(value))
        .map((cell, _, row) => cellText(cell, row))
        .join();
    expect(texts(0.50000004)).toBe('Leak,0.50000004,kPa,,0.5,FAIL');
    expect(texts(0.25000004)).toBe('Leak,0.25,kPa,,0.5,PASS');
  });

  it('has real dates and numbers in its workbook, and a sheet of its parts', async () => {
    const sheets = await sheetsOf(stored(rows, layout));
    const [time, ...rest] = sheets.Readings[4];
    expect(Math.abs(time.getTime() - Date.UTC(2026, 0, 15, 10, 0, 4, 500))).toBeLessThanOrEqual(1);
    expect(rest).toEqual([4.5, 2, '=1+1', null, 0.75, null, 0.5, 'FAIL', 'FAIL', null]);
    expect(sheets.Parts.slice(1)).toEqual([
      [1, '00123', 'PASS', 'Leak', 0.25, 'kPa', null, 0.5, 'PASS'],
      [2, '=1+1', 'FAIL', 'Leak', 0.75, 'kPa', null, 0.5, 'FAIL'],
      [3, '1.10', 'INCOMPLETE', null, null, null, null, null, null],
    ]);
    expect(Object.fromEntries(sheets.Run)).toMatchObject({ Simulated: expect.stringMatching(/^Yes/) });
  });
});

describe('a workbook', () => {
  it('can be shaped like the plate', async () => {
    const store = stored([{ ...gauge(2.5), well: 'B2' }], { plate: { rows: 2, columns: 2 } });
    expect((await sheetsOf(store, { shape: 'plate' })).Readings[2]).toEqual([
      'gauge (V)',
      'B',
      null,
      2.5,
      null,
    ]);
  });

  it("is refused past Excel's last row, with CSV as the remedy, and leaves no file", async () => {
    const [store, dir] = [stored([gauge(1)]), tempDir()];
    const [run, [row]] = [store.get(1), store.rows(store.get(1))];
    vi.spyOn(store, 'get').mockReturnValue({ ...run, rowCount: 1_048_576 });
    vi.spyOn(store, 'rows').mockReturnValue([row]);
    await expect(exportRun(store, 1, join(dir, 'a.xlsx'))).rejects.toThrow(
      /1,048,576 rows.*Export it as CSV/,
    );
    expect(readdirSync(dir)).toEqual([]);
  });
});

describe("the outputs' states", () => {
  it('are columns on request, as reported at each reading, and a set point can be the X of a chart', async () => {
    const { bench, world } = await virtualDemo();
    const store = openStore();
    const { done } = startRecording(bench, store, { intervalS: 1, count: 14, channels: ['gauge 1'] });
    const stopPolling = bench.io.startPolling();
    world.voltages.setSource(3, () => 0.25 + 0.5 * world.analogOutput.output(0));
    await sleep(bench.clock, 500);
    for (const volts of [1, 2, 3]) {
      await bench.io.setOutput('setpoint', volts);
      await bench.io.setOutput('lamp', volts === 2);
      await sleep(bench.clock, 2000);
    }
    world.relays.powerOff();
    await done;
    stopPolling();
    expect(await csvText(store, 1)).toMatch(/^time,elapsed_s,gauge 1 \(V\),note\n/);
    const rows = csvRecords(await csvText(store, 1, { outputs: true }));
    expect([rows[1], rows[3], rows[5]].map((row) => [row['setpoint (V)'], row.lamp])).toEqual([
      ['1', '0'],
      ['2', '1'],
      ['3', '0'],
    ]);
    expect(rows.at(-1)).toMatchObject({ 'setpoint (V)': '3', lamp: '' });
    expect(csvRecords(await csvText(store, 1, { outputs: true, fromS: 7.5 }))[0]['setpoint (V)']).toBe('3');
    const { x, series } = await runXy(store, store.get(1), { x: 'setpoint', y: ['gauge 1'] });
    expect(x).toEqual({ name: 'setpoint', unit: 'V' });
    expect(series[0].fit).toMatchObject({
      slope: expect.closeTo(0.5, 3),
      intercept: expect.closeTo(0.25, 3),
    });
  });

  it('are refused for a run that did not keep them', async () => {
    await expect(csvText(stored([gauge(1)]), 1, { outputs: true })).rejects.toThrow(
      /did not keep the outputs/,
    );
  });
});

describe("a run's chart", () => {
  it('has dots for readings of different wells or sites, and a line for one place over time', async () => {
    const dots = async (...places) => {
      const store = stored(places.map((place) => ({ ...gauge(1), ...place })));
      return (await runTraces(store, store.get(1), { columns: 100 })).traces[0].dots;
    };
    expect(await dots({ well: 'A1' }, { well: 'A2' })).toBe(true);
    expect(await dots({ well: 'A1', site: 1 }, { well: 'A1', site: 2 })).toBe(true);
    expect(await dots({ well: 'A1', cycle: 1 }, { well: 'A1', cycle: 2 })).toBe(false);
    expect(await dots({}, {})).toBe(false);
  });

  it('joins no part to the next, and counts that as nothing missing', async () => {
    const ended = { readings: [], verdict: 'pass' };
    const store = stored([gauge(1), gauge(2), ended, gauge(3), ended]);
    const [{ points, missing }] = (await runTraces(store, store.get(1), { columns: 100 })).traces;
    expect([[...points.values], missing]).toEqual([[1, 2, NaN, 3, NaN], 0]);
  });
});

describe("a report's events", () => {
  it('keep a late alarm among thousands of switchings', async () => {
    const store = openStore();
    const writer = store.begin(newRun(), new ManualClock());
    for (let count = 0; count < 2000; count++) writer.addEvent('output', 'valve on', 'valve');
    writer.addEvent('alarm', 'Too high', 'gauge');
    writer.finish();
    const events = await mainEvents(store, store.get(1));
    expect([events.length, events.at(-1).text]).toEqual([300, 'Too high']);
  });
});
