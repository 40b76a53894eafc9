import {
  IconArrowsMove,
  IconChartLine,
  IconDatabase,
  IconGridDots,
  IconListNumbers,
  IconPlugConnected,
  type Icon,
} from '@tabler/icons-react';
import { useEffect, type ComponentType } from 'react';
import { create } from 'zustand';
import type { ScreenName } from '../../shared/screens';
import { DevicesScreen } from '../devices/DevicesScreen';
import { showError } from '../notices';

export const SCREEN_ICONS: Record<ScreenName, Icon> = {
  devices: IconPlugConnected,
  live: IconChartLine,
  motion: IconArrowsMove,
  scan: IconGridDots,
  sequences: IconListNumbers,
  runs: IconDatabase,
};

/** Late enough to leave the first paint alone, and sooner than a user's first click. */
const LOAD_AHEAD_AFTER_MS = 700;

const useScreens = create<Partial<Record<ScreenName, ComponentType>>>(() => ({ devices: DevicesScreen }));

/** The window opens on Devices, and does not wait for the code of the other screens. */
function loadLaterScreens(): void {
  import('./later-screens').then((screens) => useScreens.setState({ ...screens }), showError);
}

/** Undefined while it loads. React's own `lazy` would hold a screen back for 300 ms. */
export function useScreenContent(name: ScreenName | undefined): ComponentType | undefined {
  const Content = useScreens((screens) => name && screens[name]);
  const isMissing = name !== undefined && !Content;
  useEffect(() => {
    if (isMissing) return loadLaterScreens();
    const timer = setTimeout(loadLaterScreens, LOAD_AHEAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [isMissing]);
  return Content;
}
