import { app, protocol, session, type Session } from 'electron';
import { readFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';

export const SCHEME = 'benchline';
const ORIGIN = `${SCHEME}://app/`;
export const PAGE_URL = `${ORIGIN}index.html`;
const LONGEST_DELIVERY_MS = 1000;

// Mantine writes its theme into a style element, so styles may be inline. Scripts may not.
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const MEDIA_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.webp', 'image/webp'],
  ['.woff2', 'font/woff2'],
]);

/** A page's files lie in one flat folder, so no address can lead out of it. */
async function pageFile(folder: string, url: string, policy: string): Promise<Response> {
  const name = basename(new URL(url).pathname);
  const type = MEDIA_TYPES.get(extname(name));
  const content = type && (await readFile(join(__dirname, folder, name)).catch(() => undefined));
  if (!type || !content) return new Response(null, { status: 404 });
  return new Response(content, {
    headers: { 'Content-Type': type, 'Content-Security-Policy': policy },
  });
}

/** Call before the app is ready. No page may navigate, open a window or embed another. */
export function confinePages(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event, url) => {
      if (url !== PAGE_URL) event.preventDefault();
    });
  });
}

/** Gives a session one of the app's folders, from a scheme of our own, and no network. */
export function serveFolder(to: Session, folder: string, policy: string): void {
  to.protocol.handle(SCHEME, ({ url }) => pageFile(folder, url, policy));
  to.setSpellCheckerLanguages([]);
  to.webRequest.onBeforeRequest(
    { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*', 'file://*/*'] },
    (_request, answer) => answer({ cancel: true }),
  );
}

export function servePage(): void {
  serveFolder(session.defaultSession, 'renderer', CONTENT_POLICY);
}

/** Resolves once the window has its script, and is busy with that rather than waiting for this process. */
export function scriptDelivered(): Promise<void> {
  return new Promise((resolve) => {
    session.defaultSession.webRequest.onCompleted(({ url }) => {
      if (url === `${ORIGIN}index.js`) resolve();
    });
    setTimeout(resolve, LONGEST_DELIVERY_MS);
  });
}
