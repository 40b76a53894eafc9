import { KIND_NAMES } from '../../shared/runs/facts';
import type { RunSummary } from '../../shared/runs/records';
import { formatDuration } from '../../shared/runs/time';

/** Such as "Run 12 · Scan · 2026-01-15 09:30 · 41.2 s". */
export function factsOf({ kind, id, startedAt, durationS }: RunSummary): string {
  return `Run ${id} · ${KIND_NAMES[kind]} · ${startedAt.slice(0, 16).replace('T', ' ')} · ${formatDuration(durationS)}`;
}
