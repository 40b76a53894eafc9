import { Button } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';
import { profileAt } from '../../../shared/profiles/problems';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { attempt } from '../../notices';
import { later } from '../../later';

const AddDeviceDialog = later('AddDeviceDialog');
const ProfileEditor = later('ProfileEditor');

export function AddDeviceButton({ disabled }: { disabled: boolean }): ReactElement {
  const config = useBench((state) => state.bench?.config);
  const [open, setOpen] = useState<'add' | DevicePlace>();
  const toDescribe = config && typeof open === 'object' && profileAt(config, open);
  const begin = (): void => {
    if (!config && !open) void attempt(api.bench.openNew());
    setOpen('add');
  };
  return (
    <>
      <Button variant="default" leftSection={<IconPlus size={16} />} disabled={disabled} onClick={begin}>
        Add another device
      </Button>
      {config && open === 'add' && <AddDeviceDialog config={config} onClose={setOpen} />}
      {toDescribe && (
        <ProfileEditor config={config} place={open} from={toDescribe} onClose={() => setOpen(undefined)} />
      )}
    </>
  );
}
