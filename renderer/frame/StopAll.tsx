import { Button } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconHandStop } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { api } from '../api';
import { useBench } from '../bench-store';
import { attempt, showDone, showError } from '../notices';
import classes from './Frame.module.css';

const CAPTURE = { capture: true };

async function stopAll(): Promise<void> {
  const problems = await attempt(api.bench.stopAll(), 'Stop all failed');
  if (!problems || !useBench.getState().bench) return;
  if (problems.length > 0) showError(problems.join(' '), 'Stop all did not reach everything');
  else showDone('Stopped. Outputs that have a safe state are in it.');
}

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
