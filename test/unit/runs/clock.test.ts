import { afterEach, describe, expect, it, vi } from 'vitest';
import { csvRecords, csvText, ManualClock, newRun, openStore } from './support';

const HOUR_MS = 3_600_000;

afterEach(() => vi.unstubAllEnvs());

async function rowsAround(clock: ManualClock, disturb: () => void) {
  const store = openStore();
  const writer = store.begin(newRun(), clock);
  const read = () => writer.addRow({ readings: [{ channel: 'gauge', value: 1 }] });
  read();
  disturb();
  clock.advance(1000);
  read();
  writer.finish();
  return csvRecords(await csvText(store, writer.id));
}

describe('a run keeps its elapsed time and marks the moment', () => {
  it.each([
    [-HOUR_MS, '08:00:01', /clock was set back by 1 h 0 min/],
    [HOUR_MS, '10:00:01', /slept for 1 h 0 min, or its clock was set forward/],
  ])('when the clock steps by %i ms', async (stepMs, time, note) => {
    vi.stubEnv('TZ', 'UTC');
    const clock = new ManualClock();
    const [, after] = await rowsAround(clock, () => (clock.wallAtZeroMs += stepMs));
    expect(after).toMatchObject({ time: `2026-01-15T${time}.000+00:00`, elapsed_s: '1.000' });
    expect(after.note).toMatch(note);
  });

  it('when the PC sleeps while the steady clock runs on', async () => {
    const clock = new ManualClock();
    const [, after] = await rowsAround(clock, () => clock.jump(600_000));
    expect(after.elapsed_s).toBe('601.000');
    expect(after.note).toMatch(/Nothing was recorded for 10 min 0 s/);
  });

  it.each([
    ['Europe/Berlin', '2026-03-29T01:59:59.500+01:00', '2026-03-29T03:00:00.500+02:00'],
    ['Europe/Berlin', '2026-10-25T02:59:59.500+02:00', '2026-10-25T02:00:00.500+01:00'],
    ['America/St_Johns', '2026-03-08T01:59:59.500-03:30', '2026-03-08T03:00:00.500-02:30'],
  ])('when summer time changes in %s after %s', async (zone, before, after) => {
    vi.stubEnv('TZ', zone);
    const rows = await rowsAround(new ManualClock(Date.parse(before) - 5000), () => undefined);
    expect(rows.map((row) => [row.time, row.elapsed_s])).toEqual([
      [before, '0.000'],
      [after, '1.000'],
    ]);
    expect(rows[1].note).toContain(`from UTC${before.slice(-6)} to UTC${after.slice(-6)}`);
  });
});
