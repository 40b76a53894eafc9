import { Button, Group, Loader, Switch, Table, Tabs, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatNumber } from '../../shared/numbers';
import {
  PROPERTIES,
  PROPERTY_GROUPS,
  type PropertyName,
  type PropertyReading,
} from '../../shared/motion/properties';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { CommandField } from './CommandField';
import type { KnownAxis } from './map-scale';
import { ReadingState } from './ReadingState';
import { showDialog } from './store';
import { useReading } from './use-reading';

const DEVICE_ACTIONS = {
  reset: {
    label: 'Reset device',
    message:
      'This is like switching it off and on. Its settings stay, and all of its axes must be homed again.',
  },
  restoreDefaults: {
    label: 'Restore defaults',
    message:
      'Every axis of this device goes back to its factory speed, acceleration, travel and currents, ' +
      'and its stored positions are lost. This cannot be undone.',
  },
};

interface RowProps {
  reading: PropertyReading;
  disabled: boolean;
  onSet(name: PropertyName, value: number | boolean): Promise<void>;
}

function valueWords({ value, unit }: Extract<PropertyReading, { available: true }>): string {
  if (typeof value === 'number') return `${formatNumber(Number(value.toFixed(6)))} ${unit}`;
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  return Array.isArray(value) ? `${value.length} slots` : String(value);
}

function ValueCells({ reading, disabled, onSet }: RowProps): ReactElement {
  const { name } = reading;
  const { label } = PROPERTIES[name];
  if (!reading.available) {
    return (
      <Table.Td colSpan={2} c="dimmed" title={reading.reason}>
        Not on this device
      </Table.Td>
    );
  }
  const { value, unit, writable } = reading;
  return (
    <>
      <Table.Td w={170} fw={600}>
        {valueWords(reading)}
      </Table.Td>
      <Table.Td w={270}>
        {Array.isArray(value) && (
          <Button size="xs" variant="light" onClick={() => showDialog('stored')}>
            Show them
          </Button>
        )}
        {writable && typeof value === 'boolean' && (
          <Switch
            aria-label={label}
            checked={value}
            disabled={disabled}
            onChange={() => void onSet(name, !value)}
          />
        )}
        {writable && typeof value === 'number' && (
          <CommandField
            key={value}
            label={label}
            placeholder="New value"
            unit={unit}
            action="Set"
            disabled={disabled}
            onCommand={(next) => onSet(name, next)}
          />
        )}
      </Table.Td>
    </>
  );
}

/** The values are always those read back from the device, which may round what it is given. */
export function SettingsSheet({ axis }: { axis: KnownAxis }): ReactElement {
  const reading = useReading(api.motion.properties, axis.name);
  const readings = reading.value;
  if (!readings) return <ReadingState reading={reading} />;
  const disabled = reading.isBusy || !axis.isFree;

  const set: RowProps['onSet'] = async (name, value) => {
    const { label, caution } = PROPERTIES[name];
    if (
      caution &&
      !(await confirm({ title: `Change "${label}"?`, message: caution, confirmLabel: 'Change' }))
    )
      return;
    await reading.change(api.motion.setProperty({ axis: axis.name, name, value }));
  };
  const act = async (action: keyof typeof DEVICE_ACTIONS): Promise<void> => {
    const { label, message } = DEVICE_ACTIONS[action];
    const title = `${label}: ${axis.description.model}?`;
    if (!(await confirm({ title, message, confirmLabel: label, danger: true }))) return;
    await reading.change(api.motion[action]({ axis: axis.name }));
  };

  return (
    <Tabs defaultValue="0" keepMounted={false}>
      <Tabs.List>
        {PROPERTY_GROUPS.map((group, index) => (
          <Tabs.Tab key={group} value={String(index)}>
            {group}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {PROPERTY_GROUPS.map((group, index) => (
        <Tabs.Panel key={group} value={String(index)} mih={450}>
          <Table verticalSpacing={5} aria-label={group}>
            <Table.Tbody>
              {readings
                .filter(({ name }) => PROPERTIES[name].group === group)
                .sort((a, b) => Number(b.available) - Number(a.available))
                .map((row) => (
                  <Table.Tr key={row.name}>
                    <Table.Th scope="row" fw={500}>
                      {PROPERTIES[row.name].label}
                      <Text size="xs" c="dimmed">
                        {PROPERTIES[row.name].help}
                      </Text>
                    </Table.Th>
                    <ValueCells reading={row} disabled={disabled} onSet={set} />
                  </Table.Tr>
                ))}
            </Table.Tbody>
          </Table>
        </Tabs.Panel>
      ))}
      <Group mt="sm" gap="xs">
        {reading.isBusy && <Loader size="xs" />}
        <Text size="xs" c="dimmed" flex={1} role="status">
          {reading.isBusy
            ? 'Talking to the device…'
            : 'The device keeps most of these, also for other programs.'}
        </Text>
        {(['reset', 'restoreDefaults'] as const).map((action) => (
          <Button
            key={action}
            size="xs"
            variant="default"
            disabled={disabled}
            onClick={() => void act(action)}
          >
            {DEVICE_ACTIONS[action].label}…
          </Button>
        ))}
      </Group>
    </Tabs>
  );
}
