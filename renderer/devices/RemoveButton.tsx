import { ActionIcon, Tooltip } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { useBench } from '../bench-store';
import { confirm } from '../components/confirm';
import { attempt, showError } from '../notices';
import { saveChange } from './store';
import { whyItWaits } from './WaitNotice';

const DEVICE_GONE =
  'Its names, scaling and limits are forgotten. Its outputs stay as they are, and Stop all no longer sets them. Stored runs are kept.';

interface RemoveButtonProps {
  what: string;
  /** What is lost. */
  message?: string;
  change(config: BenchConfig): BenchConfig;
}

export function RemoveButton({ what, message = DEVICE_GONE, change }: RemoveButtonProps): ReactElement {
  const remove = async (): Promise<void> => {
    const waits = whyItWaits(useBench.getState(), change);
    if (waits) return showError(waits, 'It cannot be removed yet');
    if (await confirm({ title: `Remove ${what}?`, message, confirmLabel: 'Remove', danger: true }))
      await attempt(saveChange(change));
  };
  return (
    <Tooltip label="Remove from the bench">
      <ActionIcon variant="subtle" color="gray" aria-label={`Remove ${what}`} onClick={() => void remove()}>
        <IconTrash size={16} />
      </ActionIcon>
    </Tooltip>
  );
}
