import { BrowserWindow, nativeTheme, type IpcMainInvokeEvent } from 'electron';
import { join } from 'node:path';
import { Emitter } from '../../main/emitter';
import type { WindowLoss } from './context';
import { PAGE_URL } from './page';

/** The app's one window. Nothing that runs depends on it. */
export class MainWindow {
  readonly lost = new Emitter<WindowLoss>();
  readonly native: BrowserWindow;

  constructor(preloadArgument: string) {
    this.native = new BrowserWindow({
      title: 'Benchline',
      width: 1366,
      height: 768,
      minWidth: 1024,
      minHeight: 600,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#1f1f1f' : '#f6f7f9',
      webPreferences: {
        preload: join(__dirname, 'preload.cjs'),
        additionalArguments: [preloadArgument],
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    const { webContents } = this.native;
    this.native.on('blur', () => this.lost.emit('blurred'));
    this.native.on('unresponsive', () => this.lost.emit('hung'));
    webContents.on('did-start-loading', () => this.lost.emit('reloaded'));
    webContents.on('render-process-gone', () => this.lost.emit('crashed'));
  }

  load(): Promise<void> {
    return this.native.loadURL(PAGE_URL);
  }

  isSender({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return sender === this.native.webContents && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
  }

  send(channel: string, payload: unknown): void {
    if (this.native.isDestroyed() || this.native.webContents.isCrashed()) return;
    this.native.webContents.send(channel, payload);
  }
}
