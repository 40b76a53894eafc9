import { BrowserWindow, nativeTheme, session, type Session, type WebContents } from 'electron';
import log from 'electron-log/node';
import { join } from 'node:path';
import { SCHEME, serveFolder } from './page';

const MANUAL_URL = `${SCHEME}://manual/index.html`;
const FIND_URL = `${MANUAL_URL}#find`;
const CONTENT_POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'";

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

/** The page lists every passage, hidden (build/manual.mjs). This style shows those that have all the words. */
function styleShowing(words: string): string {
  const escaped = (word: string): string =>
    word.replace(/[^]/gu, (sign) => `\\${sign.codePointAt(0)?.toString(16)} `);
  const tests = words
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => `[data-text*="${escaped(word)}" i]`);
  if (tests.length === 0) return '';
  const match = `a${tests.join('')}`;
  return `#found ${match} { display: block } #found:has(${match}) p { display: none }`;
}

/** Works Back, Forward and Find for a page that has no script to do it. */
function serveToolbar(contents: WebContents): void {
  // Electron 25, the fallback, has these on the contents themselves.
  const history = (contents.navigationHistory as WebContents['navigationHistory'] | undefined) ?? contents;
  let shown = Promise.resolve('');
  const goToFind = (): void => {
    // Loading the same address again would empty the search box.
    if (contents.getURL() !== FIND_URL) contents.loadURL(FIND_URL).catch(log.warn);
  };
  const find = async (words: string): Promise<void> => {
    const previous = shown;
    shown = contents.insertCSS(styleShowing(words));
    await contents.removeInsertedCSS(await previous);
    goToFind();
  };
  contents.setWindowOpenHandler(({ url }) => {
    const asked = new URL(url).searchParams;
    const words = asked.get('find');
    if (words !== null) find(words).catch(log.warn);
    if (asked.get('go') === 'back') history.goBack();
    if (asked.get('go') === 'forward') history.goForward();
    return { action: 'deny' };
  });
  contents.on('before-input-event', (_event, { type, key, alt, control, meta }) => {
    if (type !== 'keyDown') return;
    if (alt && key === 'ArrowLeft') history.goBack();
    if (alt && key === 'ArrowRight') history.goForward();
    if ((control || meta) && key.toLowerCase() === 'f') goToFind();
  });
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
  // Hidden rather than removed: the shortcuts for zooming still work, and a change of the app's menu would bring it back.
  opened.setMenuBarVisibility(false);
  serveToolbar(opened.webContents);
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
