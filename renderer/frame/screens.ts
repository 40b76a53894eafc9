import {
  IconArrowsMove,
  IconChartLine,
  IconDatabase,
  IconGridDots,
  IconListNumbers,
  IconPlugConnected,
  type Icon,
} from '@tabler/icons-react';
import { lazy, type ComponentType } from 'react';
import type { ScreenName } from '../../shared/screens';

function screen(icon: Icon, load: () => Promise<ComponentType>): { icon: Icon; Content: ComponentType } {
  return { icon, Content: lazy(async () => ({ default: await load() })) };
}

/** Each loads when it is first shown, so that the window opens quickly. */
export const SCREENS: Record<ScreenName, ReturnType<typeof screen>> = {
  devices: screen(IconPlugConnected, async () => (await import('../devices/DevicesScreen')).DevicesScreen),
  live: screen(IconChartLine, async () => (await import('../live/LiveScreen')).LiveScreen),
  motion: screen(IconArrowsMove, async () => (await import('../motion/MotionScreen')).MotionScreen),
  scan: screen(IconGridDots, async () => (await import('../scan/ScanScreen')).ScanScreen),
  sequences: screen(
    IconListNumbers,
    async () => (await import('../sequences/SequencesScreen')).SequencesScreen,
  ),
  runs: screen(IconDatabase, async () => (await import('../runs/RunsScreen')).RunsScreen),
};
