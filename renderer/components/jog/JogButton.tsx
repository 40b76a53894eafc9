import { ActionIcon } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import type { Direction } from '../../../shared/bench/axis-state';
import type { HeldControls } from './held-controls';
import { startHolding, takeStep } from './jog-actions';
import { useJogStore } from './jog-store';
import type { JogAxis } from './use-jog-axes';

interface JogButtonProps {
  held: HeldControls;
  axis: JogAxis;
  way: Direction;
  icon: Icon;
  area?: string;
}

const PRESS_KEYS = ['Space', 'Enter', 'NumpadEnter'];

export function JogButton({ held, axis, way, icon: Arrow, area }: JogButtonProps): ReactElement {
  const mode = useJogStore((store) => store.mode);
  const label = `Jog ${axis.name} ${way * axis.forward > 0 ? 'plus' : 'minus'}`;
  const letGo = (event: PointerEvent): void => held.letGo(`pointer ${event.pointerId}`);

  const keyDown = (event: KeyboardEvent): void => {
    if (!PRESS_KEYS.includes(event.code)) return;
    // A held Enter would click again and again.
    if (event.repeat) event.preventDefault();
    else if (mode === 'hold') startHolding(held, event.code, { axis, way, fine: event.shiftKey });
  };

  return (
    <ActionIcon
      variant="light"
      size={40}
      aria-label={label}
      title={label}
      data-repeats
      disabled={!axis.canMove}
      style={{ gridArea: area, touchAction: 'none' }}
      onClick={(event) => mode === 'step' && takeStep({ axis, way, fine: event.shiftKey })}
      onPointerDown={(event) => {
        if (mode !== 'hold' || event.button !== 0 || !axis.canMove) return;
        startHolding(held, `pointer ${event.pointerId}`, { axis, way, fine: event.shiftKey });
      }}
      onPointerLeave={letGo}
      onPointerCancel={letGo}
      onKeyDown={keyDown}
      onBlur={() => PRESS_KEYS.forEach((code) => held.letGo(code))}
    >
      <Arrow size={22} aria-hidden />
    </ActionIcon>
  );
}
