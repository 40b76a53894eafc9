import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { attemptSave } from '../../notices';

const FORMS = [
  ['csv', 'CSV…'],
  ['semicolons', 'CSV with semicolons and decimal commas…'],
  ['tiles', 'TileConfiguration.txt for Fiji…'],
] as const;

/** Without a protocol, the frames of the last scan. */
export function FrameExport({ protocol }: { protocol?: Protocol }): ReactElement {
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button variant="default" rightSection={<IconChevronDown size={16} aria-hidden />}>
          Export frame positions
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {FORMS.map(([form, label]) => (
          <Menu.Item key={form} onClick={() => void attemptSave(api.scan.exportFrames({ form, protocol }))}>
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
