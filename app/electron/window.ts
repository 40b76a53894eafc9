import { app, BrowserWindow, nativeTheme, type IpcMainInvokeEvent, type Rectangle } from 'electron';
import log from 'electron-log/node';
import { join } from 'node:path';
import { Emitter } from '../../main/emitter';
import { mapValues } from '../../shared/ipc/bridge';
import type { WindowLoss } from './context';
import { PAGE_URL } from './page';
import type { Settings } from './settings';
import { keepPlace, placeOfWindow } from './window-place';

/** Keeps a page that crashes as it loads from taking a core away from sampling. */
const RELOAD_AFTER_CRASH_MS = 1000;

/** The app's one window. Nothing that runs depends on it. */
export class MainWindow {
  readonly lost = new Emitter<WindowLoss>();
  readonly native: BrowserWindow;

  constructor(settings: Settings) {
    this.native = new BrowserWindow({
      ...placeOfWindow(settings),
      title: app.getVersion().endsWith('-test') ? 'Benchline (test build)' : 'Benchline',
      icon: join(__dirname, 'icon.png'),
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#242424' : '#ffffff',
      webPreferences: {
        preload: join(__dirname, 'preload.cjs'),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    keepPlace(this.native, settings);
    const { webContents } = this.native;
    this.native.on('page-title-updated', (event) => event.preventDefault());
    this.native.on('blur', () => this.lost.emit('blurred'));
    this.native.on('unresponsive', () => this.lost.emit('hung'));
    webContents.on('did-start-navigation', () => this.lost.emit('reloaded'));
    webContents.on('render-process-gone', (_event, { reason }) => {
      log.error(`The window's process ended: ${reason}`);
      this.lost.emit('crashed');
      setTimeout(() => this.native.isDestroyed() || webContents.reload(), RELOAD_AFTER_CRASH_MS);
    });
  }

  /** A reload or a crash can cut the first load short, which is no reason to give up. */
  load(): void {
    this.native.loadURL(PAGE_URL).catch(log.warn);
  }

  bringForward(): void {
    if (this.native.isMinimized()) this.native.restore();
    this.native.show();
  }

  isSender({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return sender === this.native.webContents && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
  }

  send(channel: string, payload: unknown): void {
    if (this.native.isDestroyed() || this.native.webContents.isCrashed()) return;
    this.native.webContents.send(channel, payload);
  }

  async capture(area: Rectangle): Promise<Buffer> {
    const { webContents } = this.native;
    const zoomed = mapValues({ ...area }, (length) => Math.round(length * webContents.zoomFactor));
    return (await webContents.capturePage({ ...area, ...zoomed })).toPNG();
  }
}
