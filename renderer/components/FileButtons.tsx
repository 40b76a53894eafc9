import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconDeviceFloppy, IconFolderOpen } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { attempt, attemptSave } from '../notices';

interface FileButtonsProps {
  open(): Promise<void>;
  /** Resolves with the path, unless the user cancels. */
  save(): Promise<string | undefined>;
  mayOpen?: boolean;
}

/** Open and Save for a screen's own document. */
export function FileButtons({ open, save, mayOpen = true }: FileButtonsProps): ReactElement {
  useHotkeys([['mod+S', ({ repeat }) => void (repeat || attemptSave(save()))]], []);
  return (
    <>
      <Button
        variant="default"
        disabled={!mayOpen}
        leftSection={<IconFolderOpen size={16} aria-hidden />}
        onClick={() => void attempt(open())}
      >
        Open…
      </Button>
      <Button
        variant="default"
        title="Save (Ctrl+S)"
        leftSection={<IconDeviceFloppy size={16} aria-hidden />}
        onClick={() => void attemptSave(save())}
      >
        Save…
      </Button>
    </>
  );
}
