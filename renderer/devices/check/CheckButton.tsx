import { Button } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';
import { later } from '../../later';

const CheckDialog = later('CheckDialog');

export function CheckButton({ place, device }: { place: DevicePlace; device: string }): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button
        size="compact-sm"
        flex="none"
        variant="default"
        aria-label={`Check this device: ${device}`}
        onClick={() => setOpen(true)}
      >
        Check
      </Button>
      {open && (
        <CheckDialog
          line={place.line}
          address={place.address}
          device={device}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  );
}
