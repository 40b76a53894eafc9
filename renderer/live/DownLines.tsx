import { Alert } from '@mantine/core';
import { IconPlugConnectedX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { inputsBehind } from '../../shared/bench/channels';
import { roleOf } from '../../shared/bench/protocols';
import { useBench } from '../bench-store';

/** Whether this channel's line is down. `DownLines` then gives the cause, so the channel need not. */
export function useLineIsDown(kind: 'inputs' | 'outputs', channel: string): boolean {
  return useBench(({ bench }) => {
    if (!bench) return false;
    const { config, lines } = bench;
    const used =
      kind === 'inputs'
        ? inputsBehind(config, [channel])
        : config.outputs.filter(({ name }) => name === channel);
    return lines.some(({ name, status }) => status === 'down' && used.some(({ line }) => line === name));
  });
}

/** One box for all, since a pulled hub takes several lines down and the chart must stay in view. */
export function DownLines(): ReactElement | null {
  const lines = useBench(({ bench }) => bench?.lines) ?? [];
  const down = lines.filter(({ protocol, status }) => roleOf(protocol) !== 'motion' && status === 'down');
  if (down.length === 0) return null;
  return (
    <Alert color="red" p="xs" flex="none" role="status" icon={<IconPlugConnectedX size={18} aria-hidden />}>
      {down.map(({ name, problem }) => (
        <div key={name}>
          The line "{name}" is down. {problem}
        </div>
      ))}
    </Alert>
  );
}
