import { Alert } from '@mantine/core';
import { IconPlugConnectedX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useBench } from '../bench-store';

/** Whether this channel's line is down. `DownLines` then gives the cause, so the channel need not. */
export function useLineIsDown(kind: 'inputs' | 'outputs', channel: string): boolean {
  return useBench(({ bench }) => {
    const line = bench?.config[kind].find(({ name }) => name === channel)?.line;
    return bench?.lines.find(({ name }) => name === line)?.status === 'down';
  });
}

export function DownLines(): ReactElement[] {
  const lines = useBench(({ bench }) => bench?.lines) ?? [];
  return lines
    .filter(({ protocol, status }) => protocol === 'dcon' && status === 'down')
    .map(({ name, problem }) => (
      <Alert
        key={name}
        color="red"
        p="xs"
        flex="none"
        role="status"
        icon={<IconPlugConnectedX size={18} aria-hidden />}
      >
        The line "{name}" is down. {problem}
      </Alert>
    ));
}
