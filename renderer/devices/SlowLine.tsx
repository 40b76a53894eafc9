import { Button, List, Popover, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';

/** The adapter's latency timer is the system's to set, so this shows the way. */
export function SlowLine({ delayMs }: { delayMs: number }): ReactElement {
  return (
    <Popover width={440} position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button size="compact-sm" variant="light" color="orange" flex="none">
          Speed it up
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <Text size="sm">
            Each reply comes about {Math.round(delayMs)} ms late. That slows scans and fast recordings, and
            changes no value. Most USB adapters hold replies back for 16 ms until told otherwise. On Windows:
          </Text>
          <List type="ordered" size="sm">
            <List.Item>
              Open Device Manager, then Ports (COM &amp; LPT), and double-click this port.
            </List.Item>
            <List.Item>Under Port Settings, press Advanced.</List.Item>
            <List.Item>Set Latency Timer to 1 and press OK. You may need an administrator.</List.Item>
            <List.Item>Unplug the adapter, and plug it in again.</List.Item>
          </List>
          <Text size="sm">
            On Linux, Benchline has asked for this already. If the adapter has no such setting, the delay is
            the device's or the network's.
          </Text>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
