import type { CheckResult, PartVerdict, RowContent, RunPart } from '../../shared/runs/records';
import { withCheck } from '../../shared/runs/results';
import type { RunDatabase } from './database';

interface StoredPart {
  number: number;
  serial: string;
  verdict: PartVerdict | null;
  checks: string;
}

/** Keeps the list of parts up with the rows, so that neither a search nor a report has to read them all. */
export function savePartRow(db: RunDatabase, runId: number, row: RowContent): void {
  const { part, serial = '', checks = [], verdict } = row;
  if (part === undefined) return;
  if (verdict) {
    db.run('REPLACE INTO parts VALUES (?, ?, ?, ?, ?)', runId, part, serial, verdict, JSON.stringify(checks));
    return;
  }
  const begin = `INSERT INTO parts VALUES (?, ?, ?, NULL, '[]') ON CONFLICT DO UPDATE SET serial = excluded.serial`;
  db.run(begin, runId, part, serial);
  if (checks.length === 0) return;
  // After a crash, the part that was under test must still show the check that it failed.
  const [stored] = db.all<StoredPart>('SELECT checks FROM parts WHERE run = ? AND number = ?', runId, part);
  const all = checks.reduce(withCheck, JSON.parse(stored?.checks ?? '[]') as CheckResult[]);
  db.run('UPDATE parts SET checks = ? WHERE run = ? AND number = ?', JSON.stringify(all), runId, part);
}

export function readParts(db: RunDatabase, runId: number): RunPart[] {
  return db
    .all<StoredPart>('SELECT number, serial, verdict, checks FROM parts WHERE run = ? ORDER BY number', runId)
    .map(({ number, serial, verdict, checks }) => ({
      number,
      serial,
      checks: JSON.parse(checks) as CheckResult[],
      ...(verdict && { verdict }),
    }));
}

/** Each run's serial numbers, one to a line. */
export function serialsByRun(db: RunDatabase): Map<number, string> {
  const sql = 'SELECT run, group_concat(serial, char(10)) AS serials FROM parts GROUP BY run';
  return new Map(db.all<{ run: number; serials: string }>(sql).map(({ run, serials }) => [run, serials]));
}
