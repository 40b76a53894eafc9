import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import log from 'electron-log/node';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { Settings } from './settings';

export interface FileRequest {
  title: string;
  filters: FileFilter[];
}

/** The only source of file paths: the window never sends one. Both resolve with undefined on Cancel. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly settings: Settings,
  ) {}

  async open({ title, filters }: FileRequest): Promise<string | undefined> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      filters: [...filters, { name: 'All files', extensions: ['*'] }],
      defaultPath: this.#folder(),
      properties: ['openFile'],
    });
    return this.#chosen(canceled ? undefined : filePaths[0]);
  }

  /** `name` may hold a user's text: what a file name cannot have is replaced. */
  async save({ title, filters, name }: FileRequest & { name: string }): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      filters,
      defaultPath: join(this.#folder(), name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-')),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return this.#chosen(canceled ? undefined : filePath);
  }

  #folder(): string {
    return this.settings.get('folder', z.string()) ?? app.getPath('documents');
  }

  #chosen(path: string | undefined): string | undefined {
    if (!path) return undefined;
    this.settings.set('folder', dirname(path)).catch(log.warn);
    return path;
  }
}
