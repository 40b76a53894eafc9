import type { Span } from './reduce';

const LETTER_PX = 6;
const GAP_PX = 10;
const ROWS = 2;
/** A longer text may be cut, but never to fewer letters than this. */
const FEWEST_LETTERS = 24;
const MOST_LETTERS = 60;
/** Which marks get their words first. */
const RANKS = ['alarm', 'stop-all', 'note', 'gap'];

/** Marks that are nearer than this share a line. */
const COLUMN_PX = 3;

const rankOf = (kind: string): number => (RANKS.includes(kind) ? RANKS.indexOf(kind) : RANKS.length);

/**
 * The marks within the span: of each column the most important, and then the newest.
 * Columns lie on a fixed grid of time, or two near marks would merge and part again as the chart scrolls.
 */
export function placeMarks<Mark extends { atMs: number; kind: string }>(
  marks: readonly Mark[],
  [fromMs, toMs]: Span,
  widthPx: number,
): (Mark & { atPx: number })[] {
  if (!(toMs > fromMs)) return [];
  const pxPerMs = widthPx / (toMs - fromMs);
  const byColumn = new Map<number, Mark & { atPx: number }>();
  for (const mark of marks) {
    if (mark.atMs < fromMs || mark.atMs > toMs) continue;
    const column = Math.floor((mark.atMs * pxPerMs) / COLUMN_PX);
    const other = byColumn.get(column);
    if (other && rankOf(other.kind) < rankOf(mark.kind)) continue;
    byColumn.set(column, { ...mark, atPx: (mark.atMs - fromMs) * pxPerMs });
  }
  return [...byColumn.values()];
}

export interface MarkLabel {
  text: string;
  /** Where it begins, and its row, counted upwards. */
  leftPx: number;
  row: number;
}

/** Words for as many marks as have room for them: the important ones first, and then the newest. The rest get none. */
export function markLabels(
  marks: readonly { atPx: number; text: string; kind: string }[],
  widthPx: number,
): (MarkLabel | undefined)[] {
  const order = [...marks.entries()].sort(
    ([, a], [, b]) => rankOf(a.kind) - rankOf(b.kind) || b.atPx - a.atPx,
  );
  const labels = new Array<MarkLabel | undefined>(marks.length).fill(undefined);
  const taken: { row: number; fromPx: number; toPx: number }[] = [];
  for (const [index, { atPx, text }] of order) {
    const tries = [MOST_LETTERS, FEWEST_LETTERS].flatMap((letters) => {
      const shown = text.length > letters ? `${text.slice(0, letters - 1).trimEnd()}…` : text;
      const lengthPx = shown.length * LETTER_PX;
      // Near the right edge, where every new mark begins, the words go to the left of their line.
      const fromPx = atPx + 4 + lengthPx <= widthPx ? atPx + 4 : atPx - 4 - lengthPx;
      return Array.from({ length: ROWS }, (_, row) => ({ shown, row, fromPx, toPx: fromPx + lengthPx }));
    });
    const free = tries.find(
      ({ row, fromPx, toPx }) =>
        fromPx >= 0 &&
        taken.every(
          (other) => other.row !== row || toPx + GAP_PX <= other.fromPx || fromPx >= other.toPx + GAP_PX,
        ),
    );
    if (!free) continue;
    taken.push(free);
    labels[index] = { text: free.shown, leftPx: free.fromPx, row: free.row };
  }
  return labels;
}
