const CONTROL =
  'button, a[href], label, summary, input[type="checkbox"], input[type="radio"], [role="button"], [role="menuitem"], [role="option"], [role="tab"]';
/** The usual limits of a double click. A pointer event, unlike a mouse event, does not count the clicks itself. */
const [DOUBLE_MS, DOUBLE_PX] = [500, 4];

function controlAt({ target }: Event): Element | null {
  return target instanceof Element ? target.closest(CONTROL) : null;
}

const follows = (next: MouseEvent, last: MouseEvent): boolean =>
  next.timeStamp - last.timeStamp < DOUBLE_MS && Math.hypot(next.x - last.x, next.y - last.y) < DOUBLE_PX;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * A double click on a control counts once. Its second click would land on whatever the first put there: Stop where Record
 * was, the next row's Remove, a well under a dialog's Save. A control that is meant to be clicked in a row, such as a jog step,
 * says so with `data-repeats`.
 */
export function countDoubleClicksOnce(): void {
  let first: Element | null = null;
  let firstClick: MouseEvent | undefined;
  const landsElsewhere = (event: Event): boolean => first !== null && controlAt(event) !== first;
  // Plates, lists and held jog buttons act on the press, before there is a click.
  const onPointerDown = (event: PointerEvent): void => {
    if (firstClick && follows(event, firstClick) && landsElsewhere(event)) event.stopImmediatePropagation();
  };
  const onMouseDown = (event: MouseEvent): void => {
    if (event.detail > 1 && landsElsewhere(event)) swallow(event);
  };
  const onClick = (event: MouseEvent): void => {
    const control = controlAt(event);
    if (event.detail === 1) [first, firstClick] = [control, event];
    if (event.detail < 2 || !(first ?? control)) return;
    if (control !== first || !control?.closest('[data-repeats]')) swallow(event);
  };
  // A held Enter clicks the focused button again and again.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.repeat && event.key === 'Enter' && controlAt(event)) event.preventDefault();
  };
  window.addEventListener('pointerdown', onPointerDown, { capture: true });
  window.addEventListener('mousedown', onMouseDown, { capture: true });
  window.addEventListener('click', onClick, { capture: true });
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
