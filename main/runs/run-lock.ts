import { DatabaseSync } from '@photostructure/sqlite';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Cancel } from '../clock';
import { isBusy } from './store-error';

/**
 * Tells a live run from an interrupted one. Its writer holds a file lock, which the system drops however the
 * process ends. A process id can be reused, and a heartbeat stops while the PC sleeps; a lock does neither.
 */
export class RunLock {
  readonly #path: string;

  constructor(storePath: string, runId: number) {
    this.#path = join(dirname(storePath), 'locks', `run-${runId}`);
  }

  take(): Cancel {
    mkdirSync(dirname(this.#path), { recursive: true });
    const file = new DatabaseSync(this.#path, { timeout: 500 });
    try {
      file.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (error) {
      file.close();
      throw error;
    }
    return () => {
      file.close();
      this.remove();
    };
  }

  isHeld(): boolean {
    if (!existsSync(this.#path)) return false;
    let file;
    try {
      file = new DatabaseSync(this.#path, { readOnly: true, timeout: 0 });
      file.exec('PRAGMA schema_version');
      return false;
    } catch (error) {
      return isBusy(error);
    } finally {
      file?.close();
    }
  }

  remove(): void {
    try {
      rmSync(this.#path, { force: true });
    } catch {
      // Windows refuses while another process looks at it. An unlocked file means nothing, so it can stay.
    }
  }
}
