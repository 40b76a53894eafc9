import type { WebContents } from 'electron';
import { systemClock, type Cancel } from '../../main/clock';
import { Emitter } from '../../main/emitter';
import type { AppContext } from './context';

const PAGE_ANSWERS_MS = 100;
/** With a dialog open, a page that is only busy must not cost the user a run. */
const PAGE_WITH_DIALOG_ANSWERS_MS = 2000;

/** The page is awake. `mayClose` when Esc would now close or leave something in it. */
export const escapeReported = new Emitter<{ mayClose: boolean }>();

/** The page decides what Esc means. Main sees the key first, and stops all when the page is hung or loading. */
export function backUpEscape(
  contents: WebContents,
  { send, windowLost, reportError }: AppContext,
  stopAll: () => unknown,
): void {
  let mayClose = false;
  const waits = new Set<Cancel>();
  const endWaits = (): void => {
    for (const cancel of waits) cancel();
    waits.clear();
  };
  const stepIn = async (): Promise<void> => {
    endWaits();
    await stopAll();
  };
  escapeReported.on((report) => {
    mayClose = report.mayClose;
    endWaits();
  });
  windowLost.on((loss) => (mayClose &&= loss === 'blurred'));
  contents.on('before-input-event', (_event, { type, key, shift, isAutoRepeat }) => {
    if (type !== 'keyDown' || key !== 'Escape' || isAutoRepeat) return;
    const waitMs = mayClose && !shift ? PAGE_WITH_DIALOG_ANSWERS_MS : PAGE_ANSWERS_MS;
    waits.add(systemClock.after(waitMs, () => void stepIn().catch(reportError)));
    send('app', 'escapePressed', undefined);
  });
}
