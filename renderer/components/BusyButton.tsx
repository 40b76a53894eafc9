import { Button, type ButtonProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { attempt } from '../notices';

interface BusyButtonProps extends ButtonProps {
  work(): Promise<unknown>;
  /** The title of the notice if the work fails. */
  failure?: string;
}

/** Spins, and takes no second click, until its work has ended. */
export function BusyButton({ work, failure, ...look }: BusyButtonProps): ReactElement {
  const [busy, setBusy] = useState(false);
  const click = async (): Promise<void> => {
    setBusy(true);
    await attempt(work(), failure);
    setBusy(false);
  };
  return <Button {...look} loading={busy} onClick={() => void click()} />;
}
