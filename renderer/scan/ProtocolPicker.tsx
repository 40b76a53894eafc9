import { Button, Menu, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { PRESETS } from '../../shared/scan/presets';
import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import { api } from '../api';
import { attempt } from '../notices';
import { loadScan, useScan } from './store';
import { describeProtocol } from './words';

async function wizardProtocol(): Promise<Protocol> {
  await loadScan();
  return parseProtocol(useScan.getState().protocol, 'The set-up on the Scan screen');
}

export function PresetItems({ onPick }: { onPick(protocol: Protocol): void }): ReactElement[] {
  return PRESETS.map((preset) => (
    <Menu.Item key={preset.name} onClick={() => onPick(preset)}>
      {preset.name}
      <Text size="xs" c="dimmed">
        {describeProtocol(preset)}
      </Text>
    </Menu.Item>
  ));
}

interface ProtocolPickerProps {
  value: Protocol | undefined;
  onChange(protocol: Protocol): void;
}

/** Takes a copy of the wizard's set-up, a file or a preset. */
export function ProtocolPicker({ value, onChange }: ProtocolPickerProps): ReactElement {
  const pick = async (source: Promise<Protocol | undefined>): Promise<void> => {
    const protocol = await attempt(source);
    if (protocol) onChange(protocol);
  };
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button variant="default" rightSection={<IconChevronDown size={16} />}>
          {value ? `Protocol: ${value.name}` : 'Choose a protocol'}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => void pick(wizardProtocol())}>The set-up on the Scan screen</Menu.Item>
        <Menu.Item onClick={() => void pick(api.scan.openProtocol())}>From a file…</Menu.Item>
        <Menu.Label>Presets</Menu.Label>
        <PresetItems onPick={onChange} />
      </Menu.Dropdown>
    </Menu>
  );
}
