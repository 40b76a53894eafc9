import { app, BrowserWindow, session, type Session } from 'electron';
import { randomUUID } from 'node:crypto';
import type { RunSummary } from '../../shared/runs/records';
import { PAGE_URL } from './page';

const CONTENT_POLICY = "default-src 'none'; style-src 'self' 'unsafe-inline'; font-src 'self'; img-src data:";
const MARGINS_INCHES = { top: 0.6, bottom: 0.75, left: 0.6, right: 0.6 };
/** Where paper is Letter, not A4. */
const LETTER_COUNTRIES = ['US', 'CA', 'MX'];

/** The reports that are being printed, by address. */
const pages = new Map<string, string>();
let printing: Session | undefined;

/** Serves the reports, and hands on what they ask of the app's own page: its styles and font. */
function printingSession(): Session {
  if (printing) return printing;
  printing = session.fromPartition('report');
  printing.protocol.handle(new URL(PAGE_URL).protocol.slice(0, -1), ({ url }) => {
    const page = pages.get(url);
    const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': CONTENT_POLICY };
    return page === undefined ? session.defaultSession.fetch(url) : new Response(page, { headers });
  });
  return printing;
}

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** On every page, since one may be handed on alone. */
function footerOf({ id, name, simulated }: RunSummary): string {
  return `<div style="display: flex; gap: 12px; box-sizing: border-box; width: 100%; min-width: 0; padding: 0 0.45in 0.1in; font: 7pt sans-serif; color: #555; white-space: nowrap">
    <span style="flex: 1; width: 0; overflow: hidden; text-overflow: ellipsis">Run ${id}: ${escapeHtml(name)}</span>
    ${simulated ? '<b>Simulated</b>' : ''}
    <span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span></div>`;
}

/** Prints in a window of its own that runs no script, so that the app's stays free for Stop all, and its theme does not show. */
export async function printReport(run: RunSummary, body: string): Promise<Buffer> {
  const url = new URL(`${randomUUID()}.html`, PAGE_URL).href;
  pages.set(
    url,
    `<!doctype html><html lang="en" data-mantine-color-scheme="light"><title>${escapeHtml(run.name)}</title>
    <link rel="stylesheet" href="index.css"><body>${body}</body></html>`,
  );
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: printingSession(), javascript: false, sandbox: true, spellcheck: false },
  });
  try {
    await window.loadURL(url);
    return await window.webContents.printToPDF({
      pageSize: LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4',
      margins: MARGINS_INCHES,
      printBackground: true,
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: footerOf(run),
    });
  } finally {
    pages.delete(url);
    window.destroy();
  }
}
