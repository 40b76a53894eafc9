import { screen, type BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';
import log from 'electron-log/node';
import * as z from 'zod';
import { clamp } from '../../shared/numbers';
import type { Settings } from './settings';

const SETTLED_MS = 300;
const FIRST_SIZE = { width: 1440, height: 900 };
const LEAST_SIZE = { minWidth: 1024, minHeight: 600 };

const placeSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int(),
  height: z.int(),
  maximized: z.boolean(),
});

/** Where the window was last, moved onto a monitor that is still there. */
export function placeOfWindow(settings: Settings): BrowserWindowConstructorOptions {
  const saved = settings.get('window', placeSchema);
  const { workArea } = saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay();
  const width = Math.min((saved ?? FIRST_SIZE).width, workArea.width);
  const height = Math.min((saved ?? FIRST_SIZE).height, workArea.height);
  const corner = saved && {
    x: clamp(saved.x, workArea.x, workArea.x + workArea.width - width),
    y: clamp(saved.y, workArea.y, workArea.y + workArea.height - height),
  };
  return { width, height, ...corner, ...LEAST_SIZE };
}

export function keepPlace(window: BrowserWindow, settings: Settings): void {
  if (settings.get('window', placeSchema)?.maximized) window.maximize();
  let timer: NodeJS.Timeout | undefined;
  const save = (): void => {
    if (window.isDestroyed() || window.isMinimized()) return;
    settings.set('window', { ...window.getNormalBounds(), maximized: window.isMaximized() }).catch(log.warn);
  };
  const saveSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(save, SETTLED_MS);
  };
  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}
