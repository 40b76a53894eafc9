import { SimpleGrid, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { nameInSlot, nameSlots, slotLabel, slotsOf, type Slot } from '../../shared/bench/channel-slots';
import type { ModelSpec } from '../../shared/dcon/models';
import { EditDialog } from './EditDialog';
import { rangeOf, type ModuleView } from './module-view';

interface NameChannelsProps extends ModuleView {
  title: string;
  model: ModelSpec;
  onClose(): void;
}

export function NameChannelsDialog(props: NameChannelsProps): ReactElement {
  const { title, config, place, model, rangeCodes, onClose } = props;
  const [names, setNames] = useState(() =>
    slotsOf(model, rangeCodes?.length).map((slot): [Slot, string] => [
      slot,
      nameInSlot(config, place, slot) ?? '',
    ]),
  );
  const rename = (slot: Slot, name: string): void =>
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
        {model.kind === 'digital' &&
          model.outputs > 0 &&
          ' Stop all switches a relay off, unless you change its safe state.'}
      </Text>
      <SimpleGrid cols={4} spacing="xs" verticalSpacing="xs">
        {names.map(([slot, name], index) => (
          <TextInput
            key={slotLabel(slot)}
            label={slotLabel(slot)}
            description={rangeOf(props, slot.channel)?.label}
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
