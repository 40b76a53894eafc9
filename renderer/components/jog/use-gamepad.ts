import { useEffect, useEffectEvent, useState } from 'react';
import { stickTilts } from '../../../shared/bench/axis-jog';
import type { HeldControls } from './held-controls';
import { isBehindDialog } from './jog-actions';
import type { JogAxis } from './use-jog-axes';

/** A gamepad sends no events for its sticks. */
const READ_MS = 30;
const CONTROL = 'gamepad';

/** Jogs by the first gamepad, and says whether there is one. */
export function useGamepad(held: HeldControls, axes: readonly JogAxis[], onRecord?: () => void): boolean {
  const [connected, setConnected] = useState(false);
  const record = useEffectEvent(() => onRecord?.());
  const follow = useEffectEvent((tilts: ReturnType<typeof stickTilts>): boolean => {
    const tilted = axes.flatMap((axis) =>
      axis.role && tilts[axis.role] ? { axis, tilt: tilts[axis.role] } : [],
    );
    const movable = tilted.filter(({ axis }) => axis.canMove);
    held.hold(
      CONTROL,
      movable.map(({ axis, tilt }) => ({
        axis: axis.name,
        speedPerS: tilt * axis.forward * axis.sizes.hold,
      })),
    );
    // An axis must not set off the moment that it is homed or given back.
    return movable.length === tilted.length;
  });

  useEffect(() => {
    let known: string | undefined;
    /** The count of releases when the sticks were last seen at their centres. */
    let centredAt: number | undefined;
    // The press that makes the browser notice a gamepad records nothing.
    let wasPressed = true;
    const timer = setInterval(() => {
      const pad = navigator.getGamepads().find((candidate) => candidate?.connected) ?? undefined;
      const identity = pad && `${pad.index} ${pad.id}`;
      const isHeeded = identity === known && document.hasFocus() && !isBehindDialog();
      if (identity !== known) setConnected(pad !== undefined);
      known = identity;
      if (!pad || !isHeeded) {
        centredAt = undefined;
        wasPressed = true;
        return held.letGo(CONTROL);
      }
      const tilts = stickTilts(pad);
      if (Object.values(tilts).every((tilt) => tilt === 0)) centredAt = held.releases;
      if (centredAt !== held.releases) held.letGo(CONTROL);
      else if (!follow(tilts)) centredAt = undefined;
      const isPressed = pad.buttons[0]?.pressed ?? false;
      if (isPressed && !wasPressed) record();
      wasPressed = isPressed;
    }, READ_MS);
    return () => clearInterval(timer);
  }, [held]);

  return connected;
}
