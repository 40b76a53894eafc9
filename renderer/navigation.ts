import { create } from 'zustand';
import { SCREEN_NAMES, type ScreenName } from '../shared/screens';

const KEY = 'screen';

/** Kept across a reload, so that a window that crashed comes back where it was. */
export const useScreen = create<ScreenName>(
  () => SCREEN_NAMES.find((name) => name === sessionStorage.getItem(KEY)) ?? 'devices',
);

export function navigate(screen: ScreenName): void {
  sessionStorage.setItem(KEY, screen);
  useScreen.setState(screen, true);
}
