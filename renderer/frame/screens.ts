import {
  IconArrowsMove,
  IconChartLine,
  IconDatabase,
  IconGridDots,
  IconListNumbers,
  IconPlugConnected,
  type Icon,
} from '@tabler/icons-react';
import type { ComponentType } from 'react';
import type { ScreenName } from '../../shared/screens';
import { DevicesScreen } from '../devices/DevicesScreen';
import { useLater } from '../later';

export const SCREEN_ICONS: Record<ScreenName, Icon> = {
  devices: IconPlugConnected,
  live: IconChartLine,
  motion: IconArrowsMove,
  scan: IconGridDots,
  sequences: IconListNumbers,
  runs: IconDatabase,
};

/** The window opens on Devices, and does not wait for the code of the other screens. Undefined while that loads. */
export function useScreenContent(name: ScreenName | undefined): ComponentType | undefined {
  const Later = useLater(name === 'devices' ? undefined : name);
  return name === 'devices' ? DevicesScreen : Later;
}
