import type { RowContent, RunCheck, RunPart, Verdict } from '../../shared/runs/records';
import type { RunDatabase } from './database';

interface StoredPart {
  number: number;
  serial: string;
  verdict: Verdict | null;
  checks: string;
}

/** Keeps the list of parts up with the rows, so that neither a search nor a report has to read them all. */
export function savePartRow(db: RunDatabase, runId: number, { part, check }: RowContent): void {
  if (!part) return;
  const { number, serial, verdict = null } = part;
  db.run(
    `INSERT INTO parts VALUES (?, ?, ?, ?, '[]')
     ON CONFLICT DO UPDATE SET serial = excluded.serial, verdict = coalesce(excluded.verdict, verdict)`,
    ...[runId, number, serial, verdict],
  );
  const addCheck = `UPDATE parts SET checks = json_insert(checks, '$[#]', json(?)) WHERE run = ? AND number = ?`;
  if (check) db.run(addCheck, JSON.stringify(check), runId, number);
}

export function readParts(db: RunDatabase, runId: number): RunPart[] {
  return db
    .all<StoredPart>('SELECT number, serial, verdict, checks FROM parts WHERE run = ? ORDER BY number', runId)
    .map(({ number, serial, verdict, checks }) => ({
      number,
      serial,
      checks: JSON.parse(checks) as RunCheck[],
      ...(verdict && { verdict }),
    }));
}

/** Each run's serial numbers, one to a line. */
export function serialsByRun(db: RunDatabase): Map<number, string> {
  const sql = 'SELECT run, group_concat(serial, char(10)) AS serials FROM parts GROUP BY run';
  return new Map(db.all<{ run: number; serials: string }>(sql).map(({ run, serials }) => [run, serials]));
}
