import type { RunEvent } from '../../shared/runs/records';
import { withoutNulls, type RunDatabase } from './database';

const FIELDS = 'elapsed_ms AS elapsedMs, wall_ms AS wallMs, offset_min AS offsetMin, kind, text, subject';

export function saveEvent(db: RunDatabase, runId: number, number: number, event: RunEvent): void {
  const { elapsedMs, wallMs, offsetMin, kind, text, subject = null, data } = event;
  const values = [runId, number, elapsedMs, wallMs, offsetMin, kind, text, subject];
  db.run('INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)', ...values);
  if (data !== undefined)
    db.run('INSERT INTO event_data VALUES (?, ?, ?)', runId, number, JSON.stringify(data));
}

export function readEvents(db: RunDatabase, runId: number, first: number, count: number): RunEvent[] {
  const sql = `SELECT ${FIELDS} FROM events WHERE run = ? AND number >= ? AND number < ? ORDER BY number`;
  return db.all<RunEvent>(sql, runId, first, first + count).map(withoutNulls);
}

export function readEventsOfKind(db: RunDatabase, runId: number, kind: RunEvent['kind']): RunEvent[] {
  const sql = `SELECT ${FIELDS}, data FROM events LEFT JOIN event_data USING (run, number)
    WHERE run = ? AND kind = ? ORDER BY number`;
  return db
    .all<RunEvent>(sql, runId, kind)
    .map(withoutNulls)
    .map((event) =>
      typeof event.data === 'string' ? { ...event, data: JSON.parse(event.data) as unknown } : event,
    );
}
