import { DatabaseSync } from '@photostructure/sqlite';
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RunStore } from '../../../main/runs/store';
import { tempDir } from '../../support/temp';
import { csvText, ManualClock, newRun, openStore } from './support';

const gauge = (value: number) => ({ readings: [{ channel: 'gauge', value }] });

describe('the run store', () => {
  it('shows a reading to another connection within a second, and the run as running', () => {
    const dir = tempDir();
    const clock = new ManualClock();
    const writer = openStore(dir).begin(newRun(), clock);
    writer.addRow(gauge(1.5));
    clock.advance(250);
    const other = openStore(dir);
    const run = other.get(writer.id);
    expect(run).toMatchObject({ status: 'running', rowCount: 1 });
    expect(other.rows(run)[0].readings).toEqual([{ channel: 'gauge', value: 1.5 }]);
    writer.finish();
    expect(other.get(writer.id).status).toBe('completed');
  });

  it('gives back every field of a row, and stores what is not a number as missing', () => {
    const store = openStore();
    const channels = ['__proto__', "'); DROP TABLE rows; --", 'c'].map((name) => ({ name, unit: '' }));
    const writer = store.begin(newRun({ channels }), new ManualClock());
    const readings = [
      { channel: '__proto__', value: -0.1234567890123456, deviation: 0.002 },
      { channel: channels[1].name, value: null, reason: 'over range' },
    ];
    const row = writer.addRow({
      well: 'AF48',
      site: 2,
      cycle: 3,
      xMm: 1.5,
      labels: ['µ'],
      note: 'n',
      readings,
    });
    writer.addRow({ readings: [{ channel: 'c', value: NaN }] });
    writer.finish();
    const rows = store.rows(store.get(writer.id));
    expect(rows[0]).toEqual(row);
    expect(rows[1].readings).toEqual([{ channel: 'c', value: null, reason: 'not a number' }]);
  });

  it('finds runs by words, kind and day, newest first', () => {
    const store = openStore();
    const clock = new ManualClock(Date.UTC(2026, 0, 15, 12));
    store.begin(newRun({ name: 'Ätzung 100%', operator: 'night shift' }), clock).finish();
    clock.advance(2 * 86_400_000);
    store.begin(newRun({ kind: 'scan', name: 'Plate', sampleId: 'S_17' }), clock).finish();
    const ids = (filter) => store.list(filter).map(({ id }) => id);
    const secondDay = store.get(2).startedAt.slice(0, 10);
    expect(ids({})).toEqual([2, 1]);
    expect(ids({ text: 'ätz NIGHT' })).toEqual([1]);
    expect(ids({ text: '%' })).toEqual([1]);
    expect(ids({ text: 's_17' })).toEqual([2]);
    expect(ids({ kind: 'scan' })).toEqual([2]);
    expect(ids({ from: secondDay, to: secondDay })).toEqual([2]);
    store.retag(1, { notes: 'leak at the flange', operator: '' });
    expect(store.list({ text: 'flange' })).toMatchObject([{ id: 1, name: 'Ätzung 100%' }]);
    expect(ids({ text: 'night' })).toEqual([]);
  });

  it('deletes one run, gives its room back and never reuses its number', async () => {
    const dir = tempDir();
    const store = openStore(dir);
    const [kept, doomed] = [
      store.begin(newRun(), new ManualClock()),
      store.begin(newRun(), new ManualClock()),
    ];
    kept.addRow(gauge(7));
    for (let count = 0; count < 5000; count++) doomed.addRow(gauge(count));
    await expect(store.delete(doomed.id)).rejects.toMatchObject({ code: 'in-use' });
    kept.finish();
    doomed.finish();
    await store.delete(doomed.id);
    expect(() => store.get(doomed.id)).toThrow(/no run 2/);
    expect(store.rows(store.get(kept.id))).toMatchObject([gauge(7)]);
    expect(store.begin(newRun(), new ManualClock()).id).toBe(3);
    store.close();
    expect(statSync(join(dir, 'runs.sqlite')).size).toBeLessThan(60_000);
  });

  it('reopens a stopped run once, with elapsed time that includes the break and never goes back', () => {
    const dir = tempDir();
    const [store, other] = [openStore(dir), openStore(dir)];
    const clock = new ManualClock();
    const first = store.begin(newRun(), clock);
    clock.advance(2000);
    first.addRow(gauge(1));
    first.finish({ status: 'aborted', message: 'Stopped.' });

    const second = other.reopen(first.id, new ManualClock(clock.wallAtZeroMs + 60_000));
    expect(() => store.reopen(first.id, clock)).toThrow(/still running/);
    second.addRow(gauge(2));
    second.finish({ status: 'failed', message: 'Stalled.' });

    const third = store.reopen(first.id, new ManualClock(clock.wallAtZeroMs - 3_600_000));
    third.addRow(gauge(3));
    third.finish();
    const run = store.get(first.id);
    expect(store.rows(run).map((row) => row.elapsedMs)).toEqual([2000, 60_000, 60_000]);
    expect([run.status, run.message]).toEqual(['completed', undefined]);
    expect(() => store.reopen(first.id, clock)).toThrow(/nothing to resume/);
  });

  it('keeps rows while another program locks the store for a moment, and stops the run if that lasts', () => {
    const store = openStore();
    const clock = new ManualClock();
    const writer = store.begin(newRun(), clock);
    const intruder = new DatabaseSync(store.path);
    intruder.exec('BEGIN IMMEDIATE');
    writer.addRow(gauge(1));
    clock.advance(400);
    intruder.exec('ROLLBACK');
    clock.advance(200);
    expect([store.get(writer.id).rowCount, writer.signal.aborted]).toEqual([1, false]);

    intruder.exec('BEGIN IMMEDIATE');
    writer.addRow(gauge(2));
    clock.advance(200);
    clock.jump(11_000);
    clock.advance(0);
    expect(() => writer.addRow(gauge(3))).toThrow(/locked by another program/);
    intruder.close();
    expect(writer.finish().status).toBe('failed');
    expect(store.get(writer.id).rowCount).toBe(2);
  });
});

describe("the store's file", () => {
  const fixture = join(import.meta.dirname, '../../fixtures/v1/runs.sqlite');

  it('of version 1 opens, with a run that was left running shown as interrupted', async () => {
    const dir = tempDir();
    copyFileSync(fixture, join(dir, 'runs.sqlite'));
    const store = openStore(dir);
    expect(store.list().map(({ kind, status }) => [kind, status])).toEqual([
      ['log', 'interrupted'],
      ['sequence', 'completed'],
      ['scan', 'completed'],
    ]);
    expect(store.get(2).verdict).toBe('pass');
    expect(await csvText(store, 1)).toBe(
      'time,elapsed_s,well,site,x_mm,y_mm,dye,photodiode (V),photodiode sd (V),note\n' +
        '2026-01-15T10:00:00.500+01:00,0.500,A1,1,14.38,11.24,blank,0.125,0.002,\n' +
        '2026-01-15T10:00:01.000+01:00,1.000,A2,1,23.38,11.24,5 µM,,,photodiode: over range\n',
    );
    expect(store.events(store.get(3))).toMatchObject([{ kind: 'note', text: 'Door opened' }]);
  });

  it('of a newer version is refused and left untouched', () => {
    const path = join(tempDir(), 'runs.sqlite');
    const newer = new DatabaseSync(path);
    newer.exec('CREATE TABLE future (x); PRAGMA user_version = 2');
    newer.close();
    const before = readFileSync(path);
    expect(() => new RunStore(join(path, '..'))).toThrow(/format version 2.*Update Benchline/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('that is damaged is named and left untouched', () => {
    const dir = tempDir();
    const text = 'not a database '.repeat(100);
    writeFileSync(join(dir, 'runs.sqlite'), text);
    expect(() => new RunStore(dir)).toThrow(/runs\.sqlite is damaged/);
    expect(readFileSync(join(dir, 'runs.sqlite'), 'utf8')).toBe(text);
  });
});

describe.runIf(process.platform === 'linux')('the files that this process has open', () => {
  const openIn = (dir: string) =>
    readdirSync('/proc/self/fd')
      .map((fd) => `/proc/self/fd/${fd}`)
      .flatMap((link) => (existsSync(link) ? readlinkSync(link) : []))
      .filter((path) => path.startsWith(realpathSync(dir)));

  it('include none of a store that was used and closed', async () => {
    const dir = tempDir();
    const store = new RunStore(join(dir, "Jörg's runs"));
    const writer = store.begin(newRun(), new ManualClock());
    writer.addRow(gauge(1));
    writer.saveNow();
    expect(store.rows(store.list().map(({ id }) => store.get(id))[0])).toHaveLength(1);
    expect(() => store.reopen(writer.id, new ManualClock())).toThrow(/still running/);
    expect(openIn(dir)).toContain(realpathSync(store.path));
    store.close();
    expect(openIn(dir)).toEqual([]);
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(openIn(dir)).toEqual([]);
  });

  it('include none of a store that was refused', () => {
    const dir = tempDir();
    const newer = new DatabaseSync(join(dir, 'runs.sqlite'));
    newer.exec('PRAGMA user_version = 2');
    newer.close();
    expect(() => new RunStore(dir)).toThrow(/version 2/);
    expect(openIn(dir)).toEqual([]);
  });
});

describe('what a run keeps beside its rows', () => {
  it('lists its parts, and is found by a serial number', async () => {
    const store = openStore();
    const writer = store.begin(newRun({ parts: true }), new ManualClock());
    const check = { name: 'Leak', value: 0.4, unit: 'kPa', high: 0.5, passed: true };
    writer.addRow({ ...gauge(1), part: 1, serial: 'SN-007', checks: [check] });
    writer.saveNow();
    writer.addRow({ readings: [], part: 1, serial: 'SN-007', checks: [check], verdict: 'pass' });
    writer.addRow({ ...gauge(2), part: 2, serial: '50%' });
    writer.finish({ status: 'aborted' });
    store.begin(newRun(), new ManualClock()).finish();
    expect(store.parts(store.get(1))).toEqual([
      { number: 1, serial: 'SN-007', checks: [check], verdict: 'pass' },
      { number: 2, serial: '50%', checks: [] },
    ]);
    expect(['sn-007', '%', 'SN-008'].map((text) => store.list({ text }).length)).toEqual([1, 1, 0]);
    await store.delete(1);
    expect(store.parts(writer.run)).toEqual([]);
  });

  it('takes edits only once it has ended, as events with their data', () => {
    const store = openStore();
    const writer = store.begin(newRun(), new ManualClock());
    writer.addRow(gauge(1));
    writer.addEvent('dark', 'Dark reading', undefined, { gauge: 0.01 });
    expect(() => store.amend(1, 'Too early', {})).toThrow(/still running/);
    writer.finish();
    store.amend(1, 'Left A1 out', { well: 'A1' });
    store.amend(1, 'Put A1 back', [1]);
    const run = store.get(1);
    expect(store.events(run).map(({ text }) => text)).toEqual(['Dark reading', 'Left A1 out', 'Put A1 back']);
    expect(store.eventsOfKind(run, 'edit').map(({ data }) => data)).toEqual([{ well: 'A1' }, [1]]);
    expect(store.eventsOfKind(run, 'dark')).toMatchObject([{ data: { gauge: 0.01 } }]);
    expect(store.rows(run)).toMatchObject([gauge(1)]);
  });
});
