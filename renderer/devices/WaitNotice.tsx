import { Alert, type TextInputProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { anyRun, editMustWait, runReading } from '../../shared/bench/channel-edit';
import type { BenchConfig } from '../../shared/bench/config';
import type { WorkbenchState } from '../../shared/bench/state';
import { useBench } from '../bench-store';

/** The label of a recording, scan or sequence that is going on. With `channel`, of one that reads it. */
export function useRun(channel?: string): string | undefined {
  return useBench(({ bench }) => {
    if (!bench) return undefined;
    const { config, activities } = bench;
    return (channel === undefined ? anyRun(activities) : runReading(config, activities, channel))?.label;
  });
}

/** Why main would refuse this change for now. One that is unfinished or wrong has its own message at Save. */
export function whyItWaits(
  { bench }: WorkbenchState,
  change: (config: BenchConfig) => BenchConfig,
): string | undefined {
  if (!bench || !anyRun(bench.activities)) return undefined;
  try {
    return editMustWait(bench.config, change(bench.config), bench.activities);
  } catch {
    return undefined;
  }
}

/** For a name that must wait. A disabled field would be too faint to read. */
export const locked = (isLocked: boolean): Pick<TextInputProps, 'readOnly' | 'variant'> =>
  isLocked ? { readOnly: true, variant: 'filled' } : {};

interface WaitNoticeProps {
  run: string | undefined;
  /** Such as "Its name and scaling". */
  what: string;
  /** A sentence on what need not wait. */
  children?: string;
}

/** Goes at the top of a form, so that nobody fills it in only to be refused. */
export function WaitNotice({ run, what, children }: WaitNoticeProps): ReactElement | null {
  if (run === undefined) return null;
  return (
    <Alert color="yellow" role="note" py="xs">
      {what} cannot change until {run} has ended. {children}
    </Alert>
  );
}
