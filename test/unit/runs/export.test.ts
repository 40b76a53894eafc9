import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { exportRun } from '../../../main/runs/export/export-run';
import { plateValues } from '../../../main/runs/plate-values';
import { tempDir } from '../../support/temp';
import { csvRecords, csvText, ManualClock, newRun, openStore } from './support';

beforeEach(() => void vi.stubEnv('TZ', 'UTC'));
afterEach(() => vi.unstubAllEnvs());

/** A row a second. A string is a typed note. */
function stored(rows, overrides = {}) {
  const store = openStore();
  const clock = new ManualClock();
  const writer = store.begin(newRun(overrides), clock);
  for (const row of rows) {
    if (typeof row === 'string') writer.addEvent('note', row);
    else writer.addRow(row);
    clock.advance(1000);
  }
  writer.finish();
  return store;
}

const read = (values: object, rest = {}) => ({
  ...rest,
  readings: Object.entries(values).map(([channel, value]) =>
    typeof value === 'string' ? { channel, value: null, reason: value } : { channel, value },
  ),
});

const LOG = [
  read({ gauge: -1.5, oven: 20.25 }),
  read({ gauge: 0.1 + 0.2 }),
  read({ gauge: 2, oven: 'no reply' }),
];

describe('a CSV of rows', () => {
  it('leaves a cell empty where a channel was not read or failed, and says why it failed', async () => {
    expect(await csvText(stored(LOG), 1)).toBe(
      'time,elapsed_s,gauge (V),oven (°C),note\n' +
        '2026-01-15T09:00:00.000+00:00,0.000,-1.5,20.25,\n' +
        '2026-01-15T09:00:01.000+00:00,1.000,0.3,,\n' +
        '2026-01-15T09:00:02.000+00:00,2.000,2,,oven: no reply\n',
    );
  });

  it('takes semicolons with decimal commas, chosen channels and a span with both its ends', async () => {
    const store = stored(LOG);
    expect(await csvText(store, 1, { semicolons: true, toS: 0 })).toBe(
      'time;elapsed_s;gauge (V);oven (°C);note\n2026-01-15T09:00:00.000+00:00;0,000;-1,5;20,25;\n',
    );
    const elapsed = async (options) =>
      csvRecords(await csvText(store, 1, options)).map((row) => row.elapsed_s);
    expect(await elapsed({ fromS: 1, toS: 2 })).toEqual(['1.000', '2.000']);
    expect(await elapsed({ channels: ['oven'] })).toEqual(['0.000', '2.000']);
    expect(await elapsed({ fromS: 9 })).toEqual([]);
    expect(await csvText(store, 1, { channels: ['gauge'] })).not.toMatch(/oven/);
    await expect(csvText(store, 1, { channels: ['gage'] })).rejects.toThrow(/no channel "gage".*"gauge"/);
    await expect(csvText(store, 1, { fromS: 2, toS: 1 })).rejects.toThrow(/ends before it begins/);
  });

  it("puts events in the next row's note and the last ones in the last row's, adding no rows", async () => {
    const rows = csvRecords(
      await csvText(stored([LOG[0], 'Lid on', LOG[0], LOG[0], 'Lid off'], { simulated: true }), 1),
    );
    expect(rows.map((row) => row.note)).toEqual([
      'Simulated run: not measured on real devices',
      'Lid on (at 1.000 s)',
      'Lid off (at 4.000 s)',
    ]);
  });

  it('keeps text that starts like a formula as text, and negative numbers as numbers', async () => {
    const labels = ['=1+1', '+A1', '-cmd|x', '@SUM(1)', '\t=2', '-4.5', 'a "b",\nc;d'];
    const channels = [
      { name: '=evil()', unit: 'µm' },
      { name: 'note', unit: '' },
    ];
    const headings = ['a', 'b', 'c', 'd', 'e', 'f', 'time'];
    const store = stored([read({ '=evil()': -3, note: 1 }, { labels, note: '=2' })], {
      channels,
      labels: headings,
    });
    expect(csvRecords(await csvText(store, 1))).toEqual([
      {
        time: '2026-01-15T09:00:00.000+00:00',
        elapsed_s: '0.000',
        ...{ a: "'=1+1", b: "'+A1", c: "'-cmd|x", d: "'@SUM(1)", e: "'=2", f: '-4.5' },
        'time 2': 'a "b", c;d',
        "'=evil() (µm)": '-3',
        'note 2': '1',
        note: "'=2",
      },
    ]);
  });
});

describe('a label that is a number', () => {
  it('gets a decimal comma with the readings', async () => {
    const store = stored([read({ gauge: 1.5 }, { labels: ['1.250', 'v1.2'] })], { labels: ['dose', 'lot'] });
    expect(await csvText(store, 1, { semicolons: true })).toContain(';1,250;v1.2;1,5;');
  });
});

describe('a heat map', () => {
  it("shows the mean of a well's sites in one cycle, and no value when a site failed", async () => {
    const site = (well, gauge, cycle = 1) => read({ gauge }, { well, cycle });
    const store = stored([
      site('A1', 1),
      site('A1', 2),
      site('A2', 'over range'),
      site('A2', 2),
      site('A1', 9, 2),
    ]);
    const { values, reasons, cycles } = await plateValues(store, store.get(1), 'gauge', 1);
    expect([Object.fromEntries(values), reasons.get('A2'), cycles]).toEqual([
      { A1: 1.5, A2: null },
      'over range',
      2,
    ]);
  });
});

describe('a plate-shaped CSV', () => {
  it('has a block for each cycle and channel, with unread and failed wells empty', async () => {
    const rows = [
      read({ gauge: 1 }, { well: 'A1', cycle: 1 }),
      read({ gauge: 'over range' }, { well: 'B3', cycle: 1 }),
      read({ gauge: -2.5 }, { well: 'B2', cycle: 1 }),
      read({ gauge: 4 }, { well: 'A3', cycle: 2 }),
    ];
    const store = stored(rows, { kind: 'scan', places: ['well', 'cycle'], plate: { rows: 2, columns: 3 } });
    expect(await csvText(store, 1, { shape: 'plate', channels: ['gauge'] })).toBe(
      'channel,cycle,row,1,2,3,note\n' +
        'gauge (V),1,A,1,,,\n' +
        'gauge (V),1,B,,-2.5,,B3: over range\n' +
        'gauge (V),2,A,,,4,\n' +
        'gauge (V),2,B,,,,\n',
    );
  });

  it('is refused for a run without a plate', async () => {
    await expect(csvText(stored(LOG), 1, { shape: 'plate' })).rejects.toThrow(/Export it as rows/);
  });
});

describe('an exported file', () => {
  it("has the mark that Excel needs for °C, and the run's details beside it", async () => {
    const dir = tempDir();
    writeFileSync(join(dir, 'log.json'), 'the protocol');
    const devices = [{ line: 'daq', address: 1, model: 'I-7017', firmware: 'B2.1' }];
    const store = stored([...LOG, 'Done', 'Really'], { devices, simulated: true });
    const result = await exportRun(store, 1, join(dir, 'log.csv'));
    expect(result.rowCount).toBe(3);
    expect(readFileSync(result.path, 'utf8')).toMatch(/^\uFEFFtime,elapsed_s,gauge \(V\),oven \(°C\),note\n/);
    expect(JSON.parse(readFileSync(join(dir, 'log.run.json'), 'utf8'))).toMatchObject({
      ...{ format: 'benchline-run', version: 1, simulated: true, appVersion: '1.2.3', devices },
      events: [{ elapsedS: 3, text: 'Done' }, { text: 'Really' }],
    });
    expect(readFileSync(join(dir, 'log.json'), 'utf8')).toBe('the protocol');
  });

  it('that is cancelled leaves the earlier file as it was, and nothing else', async () => {
    const path = join(tempDir(), 'log.csv');
    writeFileSync(path, 'earlier');
    const cancel = new AbortController();
    const store = stored(Array.from({ length: 2000 }, () => LOG[0]));
    const onProgress = (fraction) => fraction > 0.6 && cancel.abort();
    await expect(exportRun(store, 1, path, {}, { signal: cancel.signal, onProgress })).rejects.toMatchObject({
      code: 'aborted',
    });
    expect(readdirSync(join(path, '..'))).toEqual(['log.csv']);
    expect(readFileSync(path, 'utf8')).toBe('earlier');
  });

  it('names a place that cannot be written, and leaves no CSV without its details', async () => {
    const dir = tempDir();
    const store = stored(LOG);
    await expect(exportRun(store, 1, join(dir, 'gone', 'a.csv'))).rejects.toThrow(
      /a\.csv: its folder does not exist/,
    );
    mkdirSync(join(dir, 'a.run.json'));
    await expect(exportRun(store, 1, join(dir, 'a.csv'))).rejects.toThrow(/a\.run\.json: it is a folder/);
    expect(readdirSync(dir)).toEqual(['a.run.json']);
  });

  it.skipIf(process.platform === 'win32')('is written through a link, which stays one', async () => {
    const dir = tempDir();
    writeFileSync(join(dir, 'real.csv'), '');
    symlinkSync(join(dir, 'real.csv'), join(dir, 'link.csv'));
    await exportRun(stored(LOG), 1, join(dir, 'link.csv'), { details: false });
    expect(lstatSync(join(dir, 'link.csv')).isSymbolicLink()).toBe(true);
    expect(csvRecords(readFileSync(join(dir, 'real.csv')))).toHaveLength(3);
    expect(existsSync(join(dir, 'link.run.json'))).toBe(false);
  });
});
