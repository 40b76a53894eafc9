import { Button } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconHandStop } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { stopAll } from '../stop-all';
import classes from './Frame.module.css';

const CAPTURE = { capture: true };

/** Floats above every dialog, and hears Esc before anything else can swallow it. */
export function StopAll(): ReactElement {
  useWindowEvent('keydown', ({ key, repeat }) => key === 'Escape' && !repeat && void stopAll(), CAPTURE);
  return (
    <Button
      className={classes.stop}
      color="red"
      aria-keyshortcuts="Escape"
      leftSection={<IconHandStop size={18} aria-hidden />}
      rightSection={<kbd aria-hidden>Esc</kbd>}
      onClick={stopAll}
    >
      Stop all
    </Button>
  );
}
