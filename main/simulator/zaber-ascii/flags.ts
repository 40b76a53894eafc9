const PRIORITY = 'FF FH FV FO FD FQ FS FB FP FE FT WL WV WT WS WM WP WR WH NC NI ND NU NJ'.split(' ');

/** These stay until `warnings clear`. */
export const ACKNOWLEDGED_FLAGS = ['FQ', 'FS', 'FB', 'FP', 'FE', 'FT', 'WL', 'WS'];

/** Highest first, each once. */
export function inPriority(flags: Iterable<string>): string[] {
  return [...new Set(flags)].sort((a, b) => PRIORITY.indexOf(a) - PRIORITY.indexOf(b));
}
