import { ActionIcon, Tooltip } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { confirm } from '../components/confirm';
import { attempt } from '../notices';
import { saveChange } from './store';

interface RemoveButtonProps {
  what: string;
  change(config: BenchConfig): BenchConfig;
}

export function RemoveButton({ what, change }: RemoveButtonProps): ReactElement {
  const remove = async (): Promise<void> => {
    const message =
      'Its names, scaling and limits are forgotten. Its outputs stay as they are, and Stop all no longer sets them. Stored runs are kept.';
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
