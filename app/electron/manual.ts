import { BrowserWindow, nativeTheme, session, type Session } from 'electron';
import { join } from 'node:path';
import { SCHEME, serveFolder } from './page';

const MANUAL_URL = `${SCHEME}://manual/index.html`;
const CONTENT_POLICY = "default-src 'none'; style-src 'self'; img-src 'self'";

let reading: Session | undefined;
let window: BrowserWindow | undefined;

/** A session of its own, so that neither the manual nor the app's page can load the other. */
function readingSession(): Session {
  if (reading) return reading;
  reading = session.fromPartition('manual');
  reading.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  serveFolder(reading, 'manual', CONTENT_POLICY);
  return reading;
}

/** Shows the manual in a window that runs no script. As in a dialog, Esc closes it and Shift+Esc stops all. */
export async function openManual(stopAll: () => void): Promise<void> {
  if (window && !window.isDestroyed()) {
    if (window.isMinimized()) window.restore();
    return window.show();
  }
  const opened = (window = new BrowserWindow({
    width: 1200,
    height: 760,
    title: 'Benchline manual',
    icon: join(__dirname, 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#242424' : '#ffffff',
    webPreferences: { session: readingSession(), javascript: false, sandbox: true, spellcheck: false },
  }));
  opened.webContents.on('before-input-event', (_event, { type, key, shift }) => {
    if (type !== 'keyDown' || key !== 'Escape') return;
    if (shift) stopAll();
    else opened.close();
  });
  await opened.loadURL(MANUAL_URL).catch((error: unknown) => {
    // Closing the window cuts its load short.
    if (!opened.isDestroyed()) throw error;
  });
}
