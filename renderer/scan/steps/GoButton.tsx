import type { ReactElement, ReactNode } from 'react';
import type { Place } from '../../../shared/ipc/scan-stage';
import { BusyButton } from '../../components/BusyButton';
import { goTo } from '../actions';

interface GoButtonProps {
  place: Place;
  /** Makes it a small button with this accessible name. */
  name?: string;
  children: ReactNode;
}

export function GoButton({ place, name, children }: GoButtonProps): ReactElement {
  return (
    <BusyButton
      variant="default"
      size={name ? 'compact-xs' : undefined}
      aria-label={name}
      work={() => goTo(place)}
    >
      {children}
    </BusyButton>
  );
}
