import { Button } from '@mantine/core';
import { IconHandStop } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { stopAll } from '../stop-all';
import classes from './Frame.module.css';

/** Floats above every dialog. */
export function StopAll(): ReactElement {
  return (
    <Button
      className={classes.stop}
      color="red"
      data-repeats
      aria-keyshortcuts="Shift+Escape Escape"
      title="Esc does this too, unless it closes a dialog or leaves a field"
      leftSection={<IconHandStop size={18} aria-hidden />}
      rightSection={<kbd aria-hidden>Shift+Esc</kbd>}
      onClick={stopAll}
    >
      Stop all
    </Button>
  );
}
