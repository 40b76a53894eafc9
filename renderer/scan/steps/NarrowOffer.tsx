import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../shared/numbers';
import type { WellProtocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { useAnswer } from '../hooks';
import { edit } from '../store';

const seconds = (ms: number): string => `${formatNumber(ms / 1000, 2)} s`;

/** Offered only where it saves time. */
export function NarrowOffer({ read, narrowChannels = false }: WellProtocol): ReactNode {
  const times = useAnswer(api.scan.readTimes, read.length > 0 ? read : undefined)?.value;
  const gains = times && times.narrowedMs < times.usualMs;
  if (!gains && !narrowChannels) return null;
  return (
    <Checkbox
      label="Read faster: disable the modules' other channels"
      description={
        gains &&
        `A fresh reading then takes ${seconds(times.narrowedMs)} instead of ${seconds(times.usualMs)}. ${times.keptOn ? 'Those in use stay on, and the rest' : 'They'} are enabled again afterwards.`
      }
      checked={narrowChannels}
      onChange={() => edit<WellProtocol>({ narrowChannels: !narrowChannels })}
    />
  );
}
