import { useCallback, useEffect, useState } from 'react';
import { messageOf } from '../../shared/errors';
import { attempt } from '../notices';

export interface Reading<T> {
  /** Undefined until read, and after a read that failed. */
  value?: T;
  problem?: string;
  isBusy: boolean;
  /** Makes a change, and then reads again whether or not it worked: the device may have taken part of it. */
  change(work: Promise<unknown>): Promise<void>;
}

/** Something that a dialog reads from one axis's device when it opens. */
export function useReading<T>(read: (argument: { axis: string }) => Promise<T>, axis: string): Reading<T> {
  const [state, setState] = useState<Omit<Reading<T>, 'change'>>({ isBusy: true });
  const refresh = useCallback(
    () =>
      read({ axis }).then(
        (value) => setState({ value, isBusy: false }),
        (error) => setState({ problem: messageOf(error), isBusy: false }),
      ),
    [read, axis],
  );
  useEffect(() => void refresh(), [refresh]);

  const change = async (work: Promise<unknown>): Promise<void> => {
    setState((before) => ({ ...before, isBusy: true }));
    await attempt(work);
    await refresh();
  };
  return { ...state, change };
}
