import { Menu, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { PRESETS } from '../../shared/scan/presets';
import type { Protocol } from '../../shared/scan/protocol';
import { describeProtocol } from './words';

/** The presets are the example files, some of which have a name meant for scripts. */
const NAMES = new Map([
  ['area_coverslip', 'Coverslip, stop and shoot'],
  ['continuous_slide', 'Slide, continuous'],
  ['tdi_96_wellplate', '96-well plate, TDI'],
]);

const NAMED = PRESETS.map((preset) => ({ ...preset, name: NAMES.get(preset.name) ?? preset.name }));

export function PresetItems({ onPick }: { onPick(protocol: Protocol): void }): ReactElement {
  return (
    <>
      <Menu.Label>Presets</Menu.Label>
      {NAMED.map((preset) => (
        <Menu.Item key={preset.name} onClick={() => onPick(preset)}>
          {preset.name}
          <Text size="xs" c="dimmed">
            {describeProtocol(preset)}
          </Text>
        </Menu.Item>
      ))}
    </>
  );
}
