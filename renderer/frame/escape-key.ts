import { api, events } from '../api';
import { useBench } from '../bench-store';
import { attempt } from '../notices';
import { stopAll } from '../stop-all';

const DIALOG = '[aria-modal="true"]';
/** Mantine's mark on an open menu, list or pop-up. */
const POP_UP = '[data-mantine-escape-popover]';
const TEXT_FIELD =
  'textarea, [contenteditable], input:not([type="checkbox"], [type="radio"], [type="range"], [type="button"], [type="submit"])';

function shown(selector: string): HTMLElement | undefined {
  return [...document.querySelectorAll<HTMLElement>(selector)].find((element) => element.checkVisibility());
}

function focusedField(): HTMLElement | undefined {
  const { activeElement } = document;
  return activeElement instanceof HTMLElement && activeElement.matches(TEXT_FIELD)
    ? activeElement
    : undefined;
}

const isOnSystemList = (): boolean => document.activeElement instanceof HTMLSelectElement;

/** Whoever presses Esc while a stage moves by hand means that too. */
function endManualMoves(): void {
  const activities = useBench.getState().bench?.activities ?? [];
  const axes = activities.flatMap(({ kind, axes }) => (kind === 'manual' ? axes : []));
  if (axes.length > 0) void attempt(api.motion.stop({ axes }), 'The stage did not stop');
}

/** Whether Esc has something to close or leave. Mantine closes its own, given the key. */
function closeOrLeave(): boolean {
  const popUp = shown(POP_UP);
  const field = focusedField();
  if (popUp) {
    const hearsKey = popUp.contains(document.activeElement) || field?.hasAttribute('data-expanded');
    if (!hearsKey) popUp.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true }));
    return true;
  }
  if (shown(DIALOG)) return true;
  // After the field has seen the key, since it may drop what was typed.
  if (field) setTimeout(() => field.blur());
  return field !== undefined;
}

function onKeyDown({ key, repeat, shiftKey, isTrusted }: KeyboardEvent): void {
  if (key !== 'Escape' || repeat || !isTrusted) return;
  if (!shiftKey && closeOrLeave()) endManualMoves();
  else void stopAll();
}

/** Tells main that the page is awake, and how long to wait for it at the next Esc. */
function reportToMain(): void {
  const mayClose = Boolean(shown(`${DIALOG}, ${POP_UP}`) ?? focusedField()) || isOnSystemList();
  api.app.reportEscape({ mayClose }).catch(() => undefined);
}

/**
 * Esc that closes a dialog, menu or list, or leaves a text field, does only that and ends any manual move. Any other Esc,
 * and every Shift+Esc, is Stop all. Call it before the page is drawn, so that nothing can swallow the key first.
 */
export function listenForEscape(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
  for (const name of ['focusin', 'focusout']) window.addEventListener(name, () => setTimeout(reportToMain));
  events.app.escapePressed(() => {
    reportToMain();
    // An open system list keeps the key from the page.
    if (isOnSystemList()) endManualMoves();
  });
}
