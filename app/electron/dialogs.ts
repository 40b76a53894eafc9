import {
  app,
  dialog,
  globalShortcut,
  type BrowserWindow,
  type FileFilter,
  type MessageBoxOptions,
} from 'electron';
import log from 'electron-log/node';
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import * as z from 'zod';
import type { Settings } from './settings';

export interface FileRequest {
  title: string;
  filters: FileFilter[];
}

const STOP_KEY = 'Shift+Escape';

/**
 * The system's dialogs, and the only source of file paths: the window never sends one.
 * `open` and `save` resolve with undefined on Cancel.
 */
export class Dialogs {
  #openCount = 0;

  constructor(
    private readonly window: BrowserWindow,
    private readonly settings: Settings,
    private readonly stopAll: () => void,
  ) {}

  async open({ title, filters }: FileRequest): Promise<string | undefined> {
    const { canceled, filePaths } = await this.#withStopKey(() =>
      dialog.showOpenDialog(this.window, {
        title,
        filters: [...filters, { name: 'All files', extensions: ['*'] }],
        defaultPath: this.#folder(),
        properties: ['openFile'],
      }),
    );
    return this.#chosen(canceled ? undefined : filePaths[0]);
  }

  /** `name` may hold a user's text: what a file name cannot have is replaced. */
  async save({ title, filters, name }: FileRequest & { name: string }): Promise<string | undefined> {
    const { canceled, filePath } = await this.#withStopKey(() =>
      dialog.showSaveDialog(this.window, {
        title,
        filters,
        defaultPath: join(this.#folder(), name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-')),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      }),
    );
    return this.#chosen(canceled || !filePath ? undefined : await this.#withExtension(filePath, filters));
  }

  /** Resolves with the index of the button that was pressed. The first is the default, and also answers Esc. */
  async ask(box: Pick<MessageBoxOptions, 'type' | 'message' | 'detail' | 'buttons'>): Promise<number> {
    const options: MessageBoxOptions = { type: 'warning', ...box, defaultId: 0, cancelId: 0, noLink: true };
    return (await this.#withStopKey(() => dialog.showMessageBox(this.window, options))).response;
  }

  /** A dialog on Linux adds none, and Open would then hide the file. It has not asked about replacing the longer name. */
  async #withExtension(typed: string, filters: FileFilter[]): Promise<string | undefined> {
    const extensions = filters.flatMap((filter) => filter.extensions);
    if (extensions.includes(extname(typed).slice(1).toLowerCase())) return typed;
    const path = `${typed}.${extensions[0]}`;
    if (!existsSync(path)) return path;
    const message = `"${basename(path)}" exists already. Replace it?`;
    return (await this.ask({ message, buttons: ['Cancel', 'Replace'] })) === 1 ? path : undefined;
  }

  /** A system dialog blocks the window's keys and its Stop all button, so meanwhile the key is taken from the system. */
  async #withStopKey<Answer>(show: () => Promise<Answer>): Promise<Answer> {
    if (this.#openCount++ === 0) globalShortcut.register(STOP_KEY, this.stopAll);
    try {
      return await show();
    } finally {
      if (--this.#openCount === 0) globalShortcut.unregister(STOP_KEY);
    }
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
