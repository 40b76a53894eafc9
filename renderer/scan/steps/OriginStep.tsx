import { Button } from '@mantine/core';
import { IconPlugConnected } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { EmptyState } from '../../components/EmptyState';
import { navigate } from '../../navigation';
import { plateOf } from '../edits';
import { useHasAxis } from '../hooks';
import { useScan } from '../store';
import { AreaOrigin } from './AreaOrigin';
import { ListOrigin } from './ListOrigin';
import { PlateOrigin } from './PlateOrigin';

export function OriginStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const hasStage = [useHasAxis('x'), useHasAxis('y')].every(Boolean);
  const plate = plateOf(protocol);
  if (!hasStage) {
    return (
      <EmptyState
        icon={IconPlugConnected}
        title="No XY stage"
        actions={<Button onClick={() => navigate('devices')}>Go to Devices</Button>}
      >
        A scan needs an X and a Y axis. Under Devices, add the stage, press "Name axes", and choose X and Y
        under "Used in scans as".
      </EmptyState>
    );
  }
  if (plate) return <PlateOrigin protocol={protocol} plate={plate} />;
  return protocol.positions ? (
    <ListOrigin protocol={protocol} positions={protocol.positions} />
  ) : (
    <AreaOrigin protocol={protocol} />
  );
}
