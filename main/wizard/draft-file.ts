import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Renames } from '../../shared/bench/renames';
import { hasCode } from '../../shared/errors';
import { parseDocument } from '../../shared/file-format';
import { withRenames } from '../../shared/scan/renames';
import { draftSchema, type Draft } from '../../shared/wizard/draft';
import { readJsonFile } from '../files/json-file';
import { writeWholeFile } from '../files/whole-file';

const HEADER = { format: 'benchline-scan-draft', version: 1 } as const;
const fileSchema = z.strictObject({ format: z.string(), version: z.literal(1), draft: draftSchema });

/** Keeps the wizard's set-up across reloads and restarts. */
export class DraftFile {
  readonly #path: string;
  #latest: Draft | undefined;
  #written: Promise<void> = Promise.resolve();
  #fromNewerRelease = false;

  constructor(dataDir: string) {
    this.#path = join(dataDir, 'scan-draft.json');
  }

  async read(): Promise<Draft | undefined> {
    if (this.#latest) return this.#latest;
    if (!existsSync(this.#path)) return undefined;
    try {
      return parseDocument(fileSchema, await readJsonFile(this.#path), { ...HEADER, source: this.#path })
        .draft;
    } catch (error) {
      this.#fromNewerRelease = hasCode(error, 'newer-format');
      throw error;
    }
  }

  /** For a window that has not opened the wizard yet. One that has renames its own copy, and keeps that. */
  async rename(renames: Renames): Promise<void> {
    const latest = this.#latest;
    // A draft that cannot be read is reported when the wizard opens.
    const draft = latest ?? (await this.read().catch(() => undefined));
    if (draft && this.#latest === latest)
      await this.keep({ ...draft, protocol: withRenames(draft.protocol, renames) });
  }

  /** Writes one at a time, and skips a draft that a later one has overtaken. */
  keep(draft: Draft): Promise<void> {
    this.#latest = draft;
    const write = async (): Promise<void> => {
      if (this.#latest !== draft || this.#fromNewerRelease) return;
      await writeWholeFile(this.#path, JSON.stringify({ ...HEADER, draft }));
    };
    return (this.#written = this.#written.then(write, write));
  }
}
