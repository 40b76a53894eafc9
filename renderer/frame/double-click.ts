const CONTROL =
  'button, a[href], label, summary, input[type="checkbox"], input[type="radio"], [role="button"], [role="menuitem"], [role="option"], [role="tab"]';

function controlAt({ target }: Event): Element | null {
  return target instanceof Element ? target.closest(CONTROL) : null;
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * A double click on a control counts once. Its second click would land on whatever the first put there: Stop where Record
 * was, the next row's Remove, a dialog's button. A control that is meant to be clicked in a row, such as a jog step,
 * says so with `data-repeats`.
 */
export function countDoubleClicksOnce(): void {
  let first: Element | null = null;
  const onClick = (event: MouseEvent): void => {
    const control = controlAt(event);
    if (event.detail === 1) first = control;
    if (event.detail < 2 || !(first ?? control)) return;
    if (control !== first || !control?.closest('[data-repeats]')) swallow(event);
  };
  // A held Enter clicks the focused button again and again.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.repeat && event.key === 'Enter' && controlAt(event)) event.preventDefault();
  };
  window.addEventListener('click', onClick, { capture: true });
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
