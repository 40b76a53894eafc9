import type { Points } from '../../../shared/chart/reduce';

export interface Trace {
  name: string;
  unit: string;
  color?: string;
  /** Hidden until the user clicks it in the legend. */
  startsHidden?: boolean;
  /** Its readings are not joined by a line. */
  dots?: boolean;
  /** An alarm's, drawn across the chart. */
  limits?: { low?: number; high?: number };
  points: Points;
  /** How many readings failed. */
  missing?: number;
}

export interface Mark {
  atMs: number;
  text: string;
  /** A bench or run event's kind, which sets the mark's colour. */
  kind: string;
}

export interface Pen {
  color: string;
  dash: number[];
}

// Okabe and Ito's colours, which people with any common colour blindness can tell apart, less the yellow.
// Their blue is lightened, to show on a dark card.
export const TRACE_COLORS = ['#0a84cc', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#8c8c8c'];
/** For the dashed traces: a dense trace is drawn without its dashes, and must not then pass for one of the first. */
const FURTHER_COLORS = ['#9467bd', '#7cae00', '#e7298a', '#a6761d', '#12a8b8', '#e5484d', '#6b7fd7'];
const COLORS = [...TRACE_COLORS, ...FURTHER_COLORS];
const DASHES = [[], [8, 3], [2, 3], [10, 3, 2, 3], [14, 6]];

/** Past the colours that everyone can tell apart, dashes do that. */
export function penOf(index: number, color?: string): Pen {
  if (color) return { color, dash: [] };
  return {
    color: COLORS[index % COLORS.length] ?? 'gray',
    dash: DASHES[Math.floor(index / TRACE_COLORS.length) % DASHES.length] ?? [],
  };
}

export interface PennedTrace extends Trace {
  pen: Pen;
  hidden: boolean;
}

export function markColor({ kind }: Mark): string {
  if (kind === 'alarm' || kind === 'stop-all') return 'var(--mantine-color-red-text)';
  if (kind === 'note') return 'var(--mantine-color-blue-text)';
  return kind === 'gap' ? 'var(--mantine-color-orange-text)' : 'var(--mantine-color-dimmed)';
}
