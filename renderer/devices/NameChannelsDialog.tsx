import { SimpleGrid, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { nameInSlot, nameSlots, slotLabel } from '../../shared/bench/channel-slots';
import type { ChannelSpec } from '../../shared/bench/io-state';
import { EditDialog } from './EditDialog';
import type { ModuleView } from './module-view';

interface NameChannelsProps extends ModuleView {
  title: string;
  onClose(): void;
}

export function NameChannelsDialog(props: NameChannelsProps): ReactElement {
  const { title, config, place, channels, onClose } = props;
  const [names, setNames] = useState(() =>
    channels.map((slot): [ChannelSpec, string] => [slot, nameInSlot(config, place, slot) ?? '']),
  );
  const rename = (slot: ChannelSpec, name: string): void =>
    setNames(names.map((entry) => (entry[0] === slot ? [slot, name] : entry)));

  return (
    <EditDialog
      title={`Channels of ${title}`}
      size={760}
      change={(bench) => nameSlots(bench, place, names)}
      onClose={onClose}
    >
      <Text size="sm" c="dimmed">
        Name the channels that you use, and leave the rest empty. They count from 0 here, even where the
        module's label counts from 1.
        {channels.some(({ kind }) => kind === 'relay') &&
          ' Stop all switches a relay off, unless you change its safe state.'}
      </Text>
      <SimpleGrid cols={4} spacing="xs" verticalSpacing="xs">
        {names.map(([slot, name], index) => (
          <TextInput
            key={`${slot.kind} ${slot.channel}`}
            label={slotLabel(slot)}
            description={slot.rangeLabel ?? slot.unit}
            placeholder="Not used"
            data-autofocus={index === 0 || undefined}
            maxLength={100}
            value={name}
            onChange={(event) => rename(slot, event.currentTarget.value)}
          />
        ))}
      </SimpleGrid>
    </EditDialog>
  );
}
