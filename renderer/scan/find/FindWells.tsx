import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { BenchlineError } from '../../../shared/errors';
import type { Plate } from '../../../shared/plate/plate';
import { requireWell } from '../../../shared/plate/wells';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { useCalibration, useRecorded } from '../hooks';
import { useScan } from '../store';
import { formatPlace } from '../words';
import { runSearch, useSearchSettings } from './search-store';

function isCorner(plate: Plate, name: string): boolean {
  const { row, column } = requireWell(name, plate);
  return [0, plate.rows - 1].includes(row) && [0, plate.columns - 1].includes(column);
}

interface FindWellsProps {
  protocol: Protocol;
  plate: Plate;
  /** With the well that a refinement leaves the stage on. */
  onArrive(well: string): void;
}

export function FindWells({ protocol, plate, onArrive }: FindWellsProps): ReactNode {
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
    onArrive(calibration.at(-1)?.well ?? '');
    // Only the plate's corners prove that the wells were counted from the right one, and the right way.
    const doubt = calibration.every(({ well }) => isCorner(plate, well))
      ? ''
      : ' A corner is out of reach, so go to a well that you can recognise, to check its name.';
    return `Found and recorded the centres of ${wells}.${doubt}`;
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
