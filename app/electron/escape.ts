import type { WebContents } from 'electron';
import type { AppContext } from './context';

const WINDOW_ANSWERS_MS = 100;

/** The page turns Esc into Stop all. Main sees the key first, and steps in when the page is hung or loading. */
export function backUpEscape(contents: WebContents, { workbench, reportError }: AppContext): void {
  contents.on('before-input-event', (_event, { type, key, isAutoRepeat }) => {
    const bench = workbench.current;
    if (type !== 'keyDown' || key !== 'Escape' || isAutoRepeat || !bench) return;
    const cancel = bench.clock.after(WINDOW_ANSWERS_MS, () => void bench.stopAll().catch(reportError));
    const stopListening = bench.events.on(({ kind }) => {
      if (kind !== 'stop-all') return;
      cancel();
      stopListening();
    });
  });
}
