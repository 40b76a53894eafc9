import { Badge, Button, Group, Paper, Text, Title } from '@mantine/core';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { isAt, removeModule, type DevicePlace } from '../../shared/bench/edits';
import { PROTOCOL_INFO, type LineProtocol } from '../../shared/bench/protocols';
import { ChannelList } from './ChannelList';
import { CheckButton } from './check/CheckButton';
import { SETTINGS_DIALOGS } from './protocol-dialogs';
import { RemoveButton } from './RemoveButton';
import { useDevices } from './store';
import { later } from '../later';

const NameChannelsDialog = later('NameChannelsDialog');

interface ModuleCardProps {
  config: BenchConfig;
  place: DevicePlace;
  protocol: LineProtocol;
  /** The line's card then says so, once for all its modules. */
  lineIsDown: boolean;
}

export function ModuleCard({ config, place, protocol, lineIsDown }: ModuleCardProps): ReactElement {
  const status = useDevices((state) => state.modules.find((module) => isAt(module, place)));
  const [open, setOpen] = useState<'names' | 'settings'>();
  const close = (): void => setOpen(undefined);
  const channels = status?.channels ?? [];
  const SettingsDialog = SETTINGS_DIALOGS[protocol];
  const profile = config.modules.find((module) => isAt(module, place))?.profile;
  const what =
    status?.label ?? status?.name ?? profile ?? (PROTOCOL_INFO[protocol].profileKind ? 'Device' : 'Module');
  // A text instrument has its line to itself, so its address says nothing.
  const title = PROTOCOL_INFO[protocol].profileKind === 'text' ? what : `${what} at address ${place.address}`;
  const unnamed = ![...config.inputs, ...config.outputs].some((item) => isAt(item, place));
  const unknown = status?.state === 'unknown-model';
  const card = useRef<HTMLDivElement>(null);
  const isNew = useDevices(({ justAdded }) => justAdded !== undefined && isAt(justAdded, place));
  useEffect(() => {
    if (!isNew) return;
    card.current?.scrollIntoView({ block: 'center' });
    useDevices.setState({ justAdded: undefined });
  }, [isNew]);

  return (
    <Paper ref={card} withBorder px="sm" py={8} role="group" aria-label={title}>
      <Group gap="xs">
        <Title order={3}>{title}</Title>
        {status?.watchdog && (
          <Badge variant="light" flex="none" color={status.watchdog === 'tripped' ? 'red' : 'teal'}>
            Watchdog {status.watchdog}
          </Badge>
        )}
        <Text size="xs" c="dimmed" flex={1} truncate>
          {status?.description}
        </Text>
        <Button
          size="compact-sm"
          flex="none"
          variant={unnamed ? 'filled' : 'default'}
          disabled={channels.length === 0}
          onClick={() => setOpen('names')}
        >
          Name channels
        </Button>
        {SettingsDialog && (
          <Button
            size="compact-sm"
            flex="none"
            variant={unknown ? 'filled' : 'default'}
            onClick={() => setOpen('settings')}
          >
            {unknown ? 'Choose its model' : 'Settings'}
          </Button>
        )}
        <CheckButton place={place} device={title} />
        <RemoveButton what={title} change={(bench) => removeModule(bench, place)} />
      </Group>
      {status?.problem && !lineIsDown && (
        <Text size="sm" c="red" mt={4}>
          {status.problem}
        </Text>
      )}
      <ChannelList config={config} place={place} channels={channels} />
      {open === 'names' && (
        <NameChannelsDialog
          title={title}
          config={config}
          place={place}
          channels={channels}
          enabled={status?.enabled}
          onClose={close}
        />
      )}
      {open === 'settings' && SettingsDialog && <SettingsDialog {...place} onClose={close} />}
    </Paper>
  );
}
