import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useBench } from '../../bench-store';
import { TravelDialog } from './TravelDialog';

/** Opens the bench's travel height, one-way approach and loading position. Draws nothing without an XY stage. */
export function TravelButton(): ReactNode {
  const bench = useBench((state) => state.bench);
  const [opened, setOpened] = useState(false);
  const stage = bench?.config.axes.filter(({ role }) => role) ?? [];
  if (!bench || !['x', 'y'].every((role) => stage.some((axis) => axis.role === role))) return null;
  const user = bench.activities.find(
    ({ kind, axes }) => kind !== 'manual' && stage.some(({ name }) => axes.includes(name)),
  );
  return (
    <>
      <Button
        variant="default"
        disabled={user !== undefined}
        title={
          user ? `The stage is in use by ${user.label}` : 'Travel height, backlash and the place for loading'
        }
        onClick={() => setOpened(true)}
      >
        Stage travel…
      </Button>
      {opened && <TravelDialog config={bench.config} onClose={() => setOpened(false)} />}
    </>
  );
}
