import { join } from 'node:path';
import * as z from 'zod';
import { readJsonFile, writeJsonFile } from '../files/json-file';

const MOST_RECENT = 8;

const schema = z.object({ demoWasLast: z.boolean().default(false), paths: z.array(z.string()).default([]) });

/** Which benches the app had open. Only a convenience, so a damaged or unwritable list is no error. */
export class RecentBenches {
  demoWasLast = false;
  paths: string[] = [];
  readonly #file: string;

  constructor(dataDir: string) {
    this.#file = join(dataDir, 'recent-benches.json');
  }

  async load(): Promise<void> {
    Object.assign(this, schema.safeParse(await readJsonFile(this.#file).catch(() => ({}))).data);
  }

  /** Without a path, the demo bench. */
  async remember(path: string | undefined): Promise<void> {
    this.demoWasLast = path === undefined;
    if (path) this.paths = [...new Set([path, ...this.paths])].slice(0, MOST_RECENT);
    await writeJsonFile(this.#file, { demoWasLast: this.demoWasLast, paths: this.paths }).catch(
      () => undefined,
    );
  }
}
