import type { ReactElement } from 'react';
import { REMEDY_LABELS, type Remedy } from '../../shared/motion/remedy';
import { api } from '../api';
import { useBench } from '../bench-store';
import { BusyButton } from '../components/BusyButton';
import { confirm } from '../components/confirm';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { renumber } from './zaber/line-actions';

async function apply(axis: string, remedy: Remedy): Promise<void> {
  if (remedy === 'renumber') {
    const line = useBench.getState().bench?.config.axes.find(({ name }) => name === axis)?.line;
    return line === undefined ? undefined : renumber(line);
  }
  const message = 'The motor gets current again, and the stage may shift a little. Keep hands clear.';
  const confirmLabel = REMEDY_LABELS[remedy];
  if (await confirm({ title: `Switch the motor of ${axis} on?`, message, confirmLabel }))
    await api.motion.recover({ axis, remedy });
}

export function RemedyButton({ axis, remedy }: { axis: JogAxis; remedy: Remedy }): ReactElement {
  return (
    <BusyButton
      size="compact-xs"
      mt={6}
      disabled={axis.lockedBy !== undefined}
      work={() => apply(axis.name, remedy)}
    >
      {REMEDY_LABELS[remedy]}
    </BusyButton>
  );
}
