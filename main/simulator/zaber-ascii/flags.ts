const PRIORITY_6 = 'FD FQ FS FT FB FP FE WH WL WP WV WT WM WR NC NI ND NU NJ'.split(' ');
const PRIORITY_7 = 'FF FZ FH FV FO FD FQ FS FB FP FE FT WL WV WT WS WM WP WR WH NC NI ND NU NJ'.split(' ');

/** These stay until `warnings clear`. */
export const ACKNOWLEDGED_FLAGS = ['FQ', 'FS', 'FB', 'FP', 'FE', 'FT', 'WL', 'WS'];

/** Highest first, each once. */
export function inPriority(flags: Iterable<string>, firmware: number): string[] {
  const order = firmware < 700 ? PRIORITY_6 : PRIORITY_7;
  return [...new Set(flags)].sort((a, b) => order.indexOf(a) - order.indexOf(b));
}
