import type { Direction } from '../../../shared/bench/axis-state';
import { api } from '../../api';
import { attempt } from '../../notices';
import type { HeldControls } from './held-controls';
import type { JogAxis } from './use-jog-axes';

/** With Shift. */
const FINE = 0.1;

export interface Press {
  axis: JogAxis;
  /** As the user sees it: 1 is right or up. */
  way: Direction;
  fine: boolean;
}

export function takeStep({ axis, way, fine }: Press): void {
  const size = Math.max(axis.sizes.step * (fine ? FINE : 1), axis.description?.microstep ?? 0);
  void attempt(api.motion.step({ axis: axis.name, distance: way * axis.forward * size }));
}

export function startHolding(held: HeldControls, control: string, { axis, way, fine }: Press): void {
  held.hold(control, [
    { axis: axis.name, speedPerS: way * axis.forward * axis.sizes.hold * (fine ? FINE : 1) },
  ]);
}

/** The stage must not move behind a dialog that has the user's attention. */
export function isBehindDialog(): boolean {
  return document.querySelector('[aria-modal="true"]') !== null;
}
