import { ActionIcon, Button, Group, Menu } from '@mantine/core';
import { IconAdjustments, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import {
  givenSettings,
  SCAN_SETTING_KEYS,
  SCAN_SETTINGS,
  type ScanSettingKey,
} from '../../../shared/sequence/scan-settings';
import { ownSetting, settingUnit } from '../../../shared/sequence/scan-step';
import type { Amount } from '../../../shared/sequence/step';
import { ProtocolPicker } from '../../scan/ProtocolPicker';
import { AmountField } from './AmountField';
import { Word, type FieldsProps } from './controls';

/** A scan's set-up, and those of its numbers that this step changes. */
export function ScanFields({ step, equipment, label, change }: FieldsProps<'scan'>): ReactElement {
  const { protocol, settings = {} } = step;
  const offered = SCAN_SETTING_KEYS.filter(
    (key) => settings[key] === undefined && ownSetting(protocol, key) !== undefined,
  );
  const set = (key: ScanSettingKey, amount: Amount | undefined): void => {
    const next = givenSettings({ ...settings, [key]: amount });
    change({ settings: next.length > 0 ? Object.fromEntries(next) : undefined });
  };
  // A focus of 0 mm that nobody chose could drive an objective into the sample.
  const firstValue = (key: ScanSettingKey): Amount | undefined =>
    key === 'focusMm' ? (protocol.focusMm ?? { formula: '' }) : ownSetting(protocol, key);
  return (
    <>
      <ProtocolPicker value={protocol} onChange={(next) => change({ protocol: next })} />
      {givenSettings(settings).map(([key, amount]) => (
        <Group key={key} w="100%" gap={6} align="start" wrap="nowrap">
          <Word>{SCAN_SETTINGS[key].label}</Word>
          <AmountField
            w={110}
            label={label(SCAN_SETTINGS[key].label)}
            unit={settingUnit(protocol, key, equipment.outputs)}
            value={amount}
            onChange={(next: Amount) => set(key, next)}
          />
          <ActionIcon
            variant="subtle"
            color="gray"
            size={30}
            aria-label={label(`Remove ${SCAN_SETTINGS[key].label}`)}
            title="Use the set-up's own value"
            data-editing
            onClick={() => set(key, undefined)}
          >
            <IconX size={14} aria-hidden />
          </ActionIcon>
        </Group>
      ))}
      <Menu position="bottom-start">
        <Menu.Target>
          <Button
            size="compact-xs"
            variant="subtle"
            leftSection={<IconAdjustments size={14} aria-hidden />}
            aria-label={label('Change a setting')}
            disabled={offered.length === 0}
            data-editing
          >
            Change a setting
          </Button>
        </Menu.Target>
        <Menu.Dropdown mah={340} style={{ overflowY: 'auto' }}>
          <Menu.Label>For this step alone; it can be a formula</Menu.Label>
          {offered.map((key) => (
            <Menu.Item key={key} onClick={() => set(key, firstValue(key))}>
              {SCAN_SETTINGS[key].label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
