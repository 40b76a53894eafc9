import { Button, Menu, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { BenchlineError } from '../../shared/errors';
import { PRESETS } from '../../shared/scan/presets';
import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import { api } from '../api';
import { attempt } from '../notices';
import { unfinished } from './edits';
import { PresetItems } from './PresetItems';
import { loadScan, useScan } from './store';
import { describeProtocol } from './words';

async function wizardProtocol(): Promise<Protocol> {
  await loadScan();
  const { protocol } = useScan.getState();
  const todo = unfinished(protocol);
  if (todo)
    throw new BenchlineError('invalid-input', `${todo[0]} Go to the ${todo[1]} step on the Scan screen.`);
  return parseProtocol(protocol, 'The set-up on the Scan screen');
}

const originOf = ({ calibration, originMm }: Protocol): string => JSON.stringify([calibration, originMm]);
const hasPresetOrigin = (protocol: Protocol): boolean =>
  PRESETS.some((preset) => originOf(preset) === originOf(protocol));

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
    <>
      <Menu position="bottom-start">
        <Menu.Target>
          <Button
            size="xs"
            maw={260}
            variant="default"
            rightSection={<IconChevronDown size={14} aria-hidden />}
          >
            {value ? `Set-up: ${value.name}` : 'Choose a scan set-up'}
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => void pick(wizardProtocol())}>The set-up on the Scan screen</Menu.Item>
          <Menu.Item onClick={() => void pick(api.scan.openProtocol())}>From a file…</Menu.Item>
          <PresetItems onPick={onChange} />
        </Menu.Dropdown>
      </Menu>
      {value && (
        <Text span size="xs" c="dimmed" lh="30px">
          {describeProtocol(value)}
        </Text>
      )}
      {value && hasPresetOrigin(value) && (
        <Text size="xs" c="yellow" w="100%">
          The origin is a preset's. Record yours on the Scan screen, and choose that here.
        </Text>
      )}
    </>
  );
}
