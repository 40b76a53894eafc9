import { Button } from '@mantine/core';
import { IconPhoto } from '@tabler/icons-react';
import type { ReactElement, RefObject } from 'react';
import { api } from '../api';
import { attemptSave } from '../notices';

interface SavePictureButtonProps {
  target: RefObject<HTMLElement | null>;
  /** The file's name, without its ending. */
  name: string;
  /** The run that it shows, which may be a simulated one. Left out: the open bench. */
  runId?: number;
  compact?: boolean;
}

async function savePicture(element: HTMLElement, name: string, runId?: number): Promise<string | undefined> {
  element.scrollIntoView({ block: 'nearest' });
  // The picture is taken from the screen, so what floats above the element is put away first.
  document.body.classList.add('taking-picture');
  try {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const { x, y, width, height } = element.getBoundingClientRect();
    return await api.app.savePicture({ name, runId, x: Math.max(0, x), y: Math.max(0, y), width, height });
  } finally {
    document.body.classList.remove('taking-picture');
  }
}

export function SavePictureButton({ target, name, runId, compact }: SavePictureButtonProps): ReactElement {
  return (
    <Button
      variant={compact ? 'subtle' : 'default'}
      size={compact ? 'compact-xs' : 'xs'}
      flex="none"
      leftSection={<IconPhoto size={16} aria-hidden />}
      onClick={() => target.current && attemptSave(savePicture(target.current, name, runId))}
    >
      Save PNG
    </Button>
  );
}
