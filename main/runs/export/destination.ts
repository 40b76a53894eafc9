import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from '../../files/file-error';
import { retryWhileLocked } from '../../files/while-locked';

const BUFFER_CHARACTERS = 32_768;

/** A file that appears under its name only when all of it is written. */
export class Destination {
  #buffer = '';

  private constructor(
    readonly path: string,
    private readonly file: FileHandle,
    /** Absent for a device or a pipe, which is written directly: renaming would replace it. */
    private readonly swap?: { from: string; to: string },
  ) {}

  static async open(path: string): Promise<Destination> {
    try {
      const existing = await stat(path).catch(() => undefined);
      if (existing && !existing.isFile()) return new Destination(path, await open(path, 'w'));
      // Renaming would get past a read-only mark, and would meet Excel's lock only after all the work.
      if (existing) await (await retryWhileLocked(() => open(path, 'r+'))).close();
      const to = existing ? await realpath(path) : path;
      const from = join(dirname(to), `.benchline-${randomUUID()}.partial`);
      return new Destination(path, await open(from, 'wx', existing?.mode), { from, to });
    } catch (cause) {
      throw fileError('write', path, cause);
    }
  }

  get isFile(): boolean {
    return this.swap !== undefined;
  }

  async write(text: string): Promise<void> {
    this.#buffer += text;
    if (this.#buffer.length >= BUFFER_CHARACTERS) await this.#flush();
  }

  async writeBytes(bytes: Uint8Array): Promise<void> {
    await this.#guard(this.file.writeFile(bytes));
  }

  /** Everything that a full disk can refuse happens here, before any file is replaced. */
  async finish(): Promise<void> {
    await this.#flush();
    if (this.swap) await this.#guard(this.file.sync());
    await this.#guard(this.file.close());
  }

  async publish(): Promise<void> {
    const { swap } = this;
    if (swap) await this.#guard(retryWhileLocked(() => rename(swap.from, swap.to)));
  }

  /** Harmless after `publish`. */
  async discard(): Promise<void> {
    await this.file.close().catch(() => undefined);
    const { swap } = this;
    if (swap) await retryWhileLocked(() => rm(swap.from, { force: true }));
  }

  #flush(): Promise<void> {
    const text = this.#buffer;
    this.#buffer = '';
    return this.#guard(this.file.writeFile(text));
  }

  #guard(work: Promise<void>): Promise<void> {
    return work.catch((cause: unknown) => {
      throw fileError('write', this.path, cause);
    });
  }
}

/** Fails now, rather than after a night's run, when nothing can be written there. */
export async function checkDestination(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // Opening and closing a pipe would end the program that reads it.
  if (!existing?.isFIFO()) await (await Destination.open(path)).discard();
}
