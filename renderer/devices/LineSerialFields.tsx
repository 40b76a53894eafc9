import { Checkbox, Group, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { LineConfig } from '../../shared/bench/config';

export type LineSettings = Pick<
  LineConfig,
  'baud' | 'dataBits' | 'parity' | 'stopBits' | 'flowControl' | 'dtr' | 'rts'
>;

const RATES = [300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400];

/** As manuals write it: 8N1, 7E1. */
export function framingOf({ dataBits = 8, parity = 'none', stopBits = 1 }: LineSettings): string {
  return `${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
}

interface SerialFieldsProps {
  settings: LineSettings;
  /** A serial server keeps its own settings. Only the rate matters here, to size timeouts. */
  onNetwork: boolean;
  onChange(settings: LineSettings): void;
}

export function SerialFields({ settings, onNetwork, onChange }: SerialFieldsProps): ReactElement {
  /** The first choice is what an absent key means. */
  function choice<Key extends keyof LineSettings>(
    key: Key,
    label: string,
    choices: [value: LineSettings[Key], words: string][],
  ): ReactElement {
    const index = choices.findIndex(([value]) => value === settings[key]);
    return (
      <NativeSelect
        label={label}
        data={choices.map(([, words]) => words)}
        value={choices[Math.max(0, index)]?.[1]}
        onChange={({ currentTarget: { selectedIndex } }) =>
          onChange({ ...settings, [key]: selectedIndex === 0 ? undefined : choices[selectedIndex]?.[0] })
        }
      />
    );
  }
  const pin = (key: 'dtr' | 'rts'): ReactElement => (
    <Checkbox
      label={`Raise ${key.toUpperCase()}`}
      checked={settings[key] !== false}
      onChange={({ currentTarget }) => onChange({ ...settings, [key]: currentTarget.checked && undefined })}
    />
  );

  return (
    <>
      <NativeSelect
        label="Baud rate"
        description="It must match the devices. This does not change them."
        data={[...new Set([...RATES, settings.baud])].map((rate) => ({
          value: String(rate),
          label: `${rate} baud`,
        }))}
        value={String(settings.baud)}
        onChange={({ currentTarget }) => onChange({ ...settings, baud: Number(currentTarget.value) })}
      />
      {!onNetwork && (
        <>
          <SimpleGrid cols={4} spacing="xs">
            {choice('dataBits', 'Data bits', [
              [8, '8'],
              [7, '7'],
            ])}
            {choice('parity', 'Parity', [
              ['none', 'None'],
              ['even', 'Even'],
              ['odd', 'Odd'],
            ])}
            {choice('stopBits', 'Stop bits', [
              [1, '1'],
              [2, '2'],
            ])}
            {choice('flowControl', 'Flow control', [
              ['none', 'None'],
              ['rts-cts', 'RTS/CTS'],
              ['xon-xoff', 'XON/XOFF'],
            ])}
          </SimpleGrid>
          <Group gap="md">
            {pin('dtr')}
            {pin('rts')}
            <Text size="xs" c="dimmed">
              Some converters draw their power from these.
            </Text>
          </Group>
        </>
      )}
    </>
  );
}
