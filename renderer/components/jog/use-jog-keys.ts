import { useWindowEvent } from '@mantine/hooks';
import { useEffect } from 'react';
import type { AxisRole, Direction } from '../../../shared/bench/axis-state';
import type { HeldControls } from './held-controls';
import { isBehindDialog, startHolding, takeStep } from './jog-actions';
import type { JogMode } from './jog-store';
import type { JogAxis } from './use-jog-axes';

const KEYS = new Map<string, [AxisRole, Direction]>([
  ['ArrowRight', ['x', 1]],
  ['ArrowLeft', ['x', -1]],
  ['ArrowUp', ['y', 1]],
  ['ArrowDown', ['y', -1]],
  ['PageUp', ['focus', 1]],
  ['PageDown', ['focus', -1]],
]);
const CAPTURE = { capture: true };
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta', 'AltGraph'];
const KEY_USERS =
  'input:not([type="checkbox"]), textarea, select, [contenteditable], [role="menu"], [role="listbox"], [role="slider"], [role="tablist"], [role="grid"]';

function usesTheKeys(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest(KEY_USERS) !== null;
}

/** Arrow keys and Page Up and Down, and every event after which a key or button may never report its release. */
export function useJogKeys(held: HeldControls, axes: readonly JogAxis[], mode: JogMode): void {
  useWindowEvent('keydown', (event) => {
    // macOS sends no key-up while Command is down, and any shortcut may take the keyboard away.
    if (event.ctrlKey || event.altKey || event.metaKey || event.key === 'Escape') return held.releaseAll();
    const [role, way] = KEYS.get(event.key) ?? [];
    const axis = axes.find((candidate) => role && candidate.role === role);
    if (!axis?.canMove || !way || event.defaultPrevented || usesTheKeys(event.target) || isBehindDialog())
      return;
    event.preventDefault();
    // A key that repeats must neither queue up steps nor restart a jog that was stopped.
    if (event.repeat) return;
    const press = { axis, way, fine: event.shiftKey };
    if (mode === 'step') takeStep(press);
    else startHolding(held, event.code, press);
  });

  // By `code`, because Shift and Num Lock change `key` between the press and the release.
  const keyUp = (event: KeyboardEvent): void =>
    MODIFIERS.includes(event.key) ? held.releaseAll() : held.letGo(event.code);
  useWindowEvent('keyup', keyUp, CAPTURE);
  useWindowEvent('pointerup', (event) => held.letGo(`pointer ${event.pointerId}`), CAPTURE);
  useWindowEvent('focusin', (event) => (usesTheKeys(event.target) || isBehindDialog()) && held.releaseAll());
  useWindowEvent('blur', () => held.releaseAll());
  useWindowEvent('contextmenu', () => held.releaseAll());
  useWindowEvent('pagehide', () => held.releaseAll());
  useEffect(() => () => held.releaseAll(), [held, mode]);
}
