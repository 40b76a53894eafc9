import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { BenchlineError } from '../../../shared/errors';
import type { Plate } from '../../../shared/plate/plate';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { useCalibration, useRecorded } from '../hooks';
import { useScan } from '../store';
import { formatPlace } from '../words';
import { runSearch, useSearchSettings } from './search-store';

export function FindWells({ protocol, plate }: { protocol: Protocol; plate: Plate }): ReactNode {
  const { channel, lamp, settleMs, busy } = useSearchSettings();
  const origin = useRecorded('origin');
  const fit = useCalibration(protocol)?.value;
  if (channel === undefined) return null;
  const settings = { channel, lamp, settleMs, plate };

  const findCentre = async (): Promise<string> => {
    const centreMm = await api.scan.findCentre({ ...settings, swapped: fit?.swapped ?? false });
    return `The stage is at the centre, ${formatPlace(centreMm)}. You can record it now.`;
  };
  const refine = async (): Promise<string> => {
    const calibration = await api.scan.refineOrigin({ ...settings, calibration: protocol.calibration ?? [] });
    if (useScan.getState().protocol.plate !== protocol.plate)
      throw new BenchlineError('invalid-input', 'The plate was changed meanwhile, so nothing is recorded.');
    const wells = calibration.map(({ well }) => well).join(', ');
    origin.record({ calibration }, 'Refined the origin.');
    return `Found and recorded the centres of ${wells}.`;
  };

  return (
    <Group gap="xs" grow preventGrowOverflow={false}>
      <Button
        size="xs"
        variant="default"
        disabled={busy}
        title={`From inside a well, crosses it to find its edges in "${channel}"`}
        onClick={() => void runSearch(`Finding the centre by "${channel}"…`, findCentre)}
      >
        Find the centre
      </Button>
      <Button
        size="xs"
        variant="default"
        disabled={busy || !fit}
        title={
          fit ? 'Finds the centres of three far wells, and records them' : 'Record one well first, roughly'
        }
        onClick={() => void runSearch(`Refining the origin by "${channel}"…`, refine)}
      >
        Refine the origin
      </Button>
    </Group>
  );
}
