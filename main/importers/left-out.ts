import { quote } from './refuse';
import type { Row } from './table';

export function lineSpan(rows: readonly Row[]): string {
  const first = rows[0]?.line;
  const last = rows.at(-1)?.line;
  return first === last ? `line ${first}` : `lines ${first} to ${last}`;
}

/** The note for cells that were not read, with the first of them, so that the user can find them. */
export function leftOut(rows: readonly Row[], where: string): string[] {
  const filled = rows.filter(({ cells }) => cells.some(Boolean));
  const start = filled[0]?.cells.filter(Boolean).join(', ');
  return start === undefined
    ? []
    : [`Left out ${where}: ${quote(start)}${filled.length > 1 ? ' and more' : ''}, on ${lineSpan(filled)}.`];
}
