import { Button } from '@mantine/core';
import { lazy, Suspense, useState, type ReactElement } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';

const CheckDialog = lazy(async () => ({ default: (await import('./CheckDialog')).CheckDialog }));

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
      <Suspense>
        {open && (
          <CheckDialog
            line={place.line}
            address={place.address}
            device={device}
            onClose={() => setOpen(false)}
          />
        )}
      </Suspense>
    </>
  );
}
