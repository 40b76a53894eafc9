import { ActionIcon, Badge, Group } from '@mantine/core';
import { IconBell, IconBellFilled } from '@tabler/icons-react';
import { memo, useEffect, type ReactElement, type ReactNode } from 'react';
import { create } from 'zustand';
import type { AlarmCause } from '../../shared/bench/alarm-state';
import { channelsOf } from '../../shared/bench/channels';
import { useAlarms } from '../alarm-store';
import { useBench } from '../bench-store';
import { AlarmDialog } from '../devices/AlarmDialog';

const LABELS: Record<AlarmCause, string> = { high: 'Too high', low: 'Too low', silent: 'Silent' };

const useChosen = create<{ channel?: string }>(() => ({}));
const close = (): void => useChosen.setState({ channel: undefined });

/** Says whether the channel has an alarm and whether that has tripped, and opens its settings. */
export const AlarmButton = memo(function AlarmButton({ channel }: { channel: string }): ReactElement {
  const cause = useAlarms(({ alarms }) => alarms.find((alarm) => alarm.channel === channel)?.cause);
  const isSet = useBench(
    ({ bench }) => bench && channelsOf(bench.config).some(({ name, alarm }) => name === channel && alarm),
  );
  const Picture = isSet ? IconBellFilled : IconBell;
  return (
    <Group gap={2} ml="auto" mr={-6} flex="none" wrap="nowrap">
      {cause && (
        <Badge color="red" size="sm">
          {LABELS[cause]}
        </Badge>
      )}
      <ActionIcon
        size={24}
        variant="subtle"
        color={isSet ? undefined : 'gray'}
        aria-label={`Alarm for ${channel}`}
        title={isSet ? 'Change its alarm' : 'Set an alarm'}
        onClick={() => useChosen.setState({ channel })}
      >
        <Picture size={16} aria-hidden />
      </ActionIcon>
    </Group>
  );
});

/** Apart from the readouts, which are drawn again several times a second. */
export function ChosenAlarm(): ReactNode {
  const channel = useChosen((chosen) => chosen.channel);
  useEffect(() => close, []);
  return channel !== undefined && <AlarmDialog channel={channel} onClose={close} />;
}
