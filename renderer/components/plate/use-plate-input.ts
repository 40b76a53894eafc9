import { useRef, useState, type DOMAttributes, type KeyboardEvent, type PointerEvent } from 'react';
import { clamp } from '../../../shared/numbers';
import type { Plate } from '../../../shared/plate/plate';
import { wellName, type Well } from '../../../shared/plate/wells';
import { cellAt, paint } from './plate-layout';
import { pointerMm } from './shapes';

export interface PlateInput {
  /** Well names. With `onSelect`, the user changes them by click, drag, row, column and keyboard. */
  selected?: ReadonlySet<string>;
  onSelect?(wells: Set<string>): void;
  /** One well was clicked, or Enter pressed on it. */
  onPick?(well: string): void;
}

interface Stroke {
  from: Well;
  to: Well;
  before: ReadonlySet<string>;
}

const FIRST: Well = { row: 0, column: 0 };
const STEPS = new Map<string, [rows: number, columns: number]>([
  ['ArrowUp', [-1, 0]],
  ['ArrowDown', [1, 0]],
  ['ArrowLeft', [0, -1]],
  ['ArrowRight', [0, 1]],
  ['Home', [0, -Infinity]],
  ['End', [0, Infinity]],
  ['PageUp', [-Infinity, 0]],
  ['PageDown', [Infinity, 0]],
]);

const same = (a: Well | undefined, b: Well): boolean => a?.row === b.row && a.column === b.column;
const isWell = ({ row, column }: Well): boolean => row >= 0 && column >= 0;

/** Pointer and keyboard on a plate. `cursor` is the well under either; `shown` includes a drag under way. */
export function usePlateInput(
  plate: Plate,
  { selected, onSelect, onPick }: PlateInput,
): { cursor?: Well; shown?: ReadonlySet<string>; handlers: DOMAttributes<SVGSVGElement> } {
  const [cursor, setCursor] = useState<Well>();
  const [drag, setDrag] = useState<Stroke>();
  const keyStroke = useRef<Stroke>(undefined);
  const chosen = selected ?? new Set<string>();

  const cellOf = (event: PointerEvent<SVGSVGElement>): Well => cellAt(plate, pointerMm(event));

  const move = (at: Well, [rows, columns]: [number, number], extend: boolean): void => {
    const to = {
      row: clamp(at.row + rows, 0, plate.rows - 1),
      column: clamp(at.column + columns, 0, plate.columns - 1),
    };
    setCursor(to);
    keyStroke.current = extend ? { from: at, before: chosen, ...keyStroke.current, to } : undefined;
    if (keyStroke.current) onSelect?.(paint(plate, keyStroke.current.before, keyStroke.current.from, to));
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const at = cursor ?? FIRST;
    const step = STEPS.get(event.key);
    const toggled = new Map([
      [' ', at],
      ['enter', at],
      ['r', { ...at, column: -1 }],
      ['c', { ...at, row: -1 }],
      ['a', { row: -1, column: -1 }],
    ]).get(event.key.toLowerCase());
    const modified = event.altKey || ((event.ctrlKey || event.metaKey) && event.key !== 'a');
    if (modified || !(step ?? toggled)) return;
    event.preventDefault();
    // The same keys jog the stage elsewhere on the page.
    event.stopPropagation();
    if (step) return move(at, step, event.shiftKey);
    keyStroke.current = undefined;
    if (toggled) onSelect?.(paint(plate, chosen, toggled, toggled));
    if (toggled === at) onPick?.(wellName(at));
  };

  const handlers: DOMAttributes<SVGSVGElement> = {
    onKeyDown,
    onFocus: () => setCursor((old) => old ?? FIRST),
    onBlur: () => setCursor(undefined),
    onPointerLeave: () => setCursor(undefined),
    onPointerCancel: () => setDrag(undefined),
    onPointerDown(event) {
      if (event.button !== 0) return;
      const cell = cellOf(event);
      keyStroke.current = undefined;
      if (isWell(cell)) onPick?.(wellName(cell));
      if (!onSelect) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ from: cell, to: cell, before: chosen });
    },
    onPointerMove(event) {
      const cell = cellOf(event);
      if (!same(cursor, cell)) setCursor(isWell(cell) ? cell : undefined);
      if (drag && !same(drag.to, cell)) setDrag({ ...drag, to: cell });
    },
    onPointerUp(event) {
      if (drag) onSelect?.(paint(plate, drag.before, drag.from, cellOf(event)));
      setDrag(undefined);
      // After a click that only picks a well, the arrow keys are for the stage again.
      if (!onSelect) event.currentTarget.blur();
    },
  };
  return { cursor, shown: drag ? paint(plate, drag.before, drag.from, drag.to) : selected, handlers };
}
