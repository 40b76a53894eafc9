import {
  IconArrowsMove,
  IconChartLine,
  IconDatabase,
  IconGridDots,
  IconListNumbers,
  IconPlugConnected,
  type Icon,
} from '@tabler/icons-react';
import { useLayoutEffect, useState, type ComponentType } from 'react';
import type { ScreenName } from '../../shared/screens';
import { showError } from '../notices';

const screen = (icon: Icon, load: () => Promise<ComponentType>) => ({ icon, load });

/** A screen's code first runs when it is shown, so that the window opens quickly. */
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

/** Undefined while it loads. React's own `lazy` would hold each screen back for 300 ms. */
export function useScreenContent(name: ScreenName | undefined): ComponentType | undefined {
  const [loaded, setLoaded] = useState<{ name: ScreenName; Content: ComponentType }>();
  useLayoutEffect(() => {
    let wanted = true;
    if (name) SCREENS[name].load().then((Content) => wanted && setLoaded({ name, Content }), showError);
    return () => void (wanted = false);
  }, [name]);
  return loaded?.name === name ? loaded?.Content : undefined;
}
