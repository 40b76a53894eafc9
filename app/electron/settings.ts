import { join } from 'node:path';
import * as z from 'zod';
import { readJsonFile, writeJsonFile } from '../../main/files/json-file';

const HEADER = { format: 'benchline-settings', version: 1 };

/** The app's own preferences. None is worth refusing to start for: what cannot be read takes its default. */
export class Settings {
  #saved: Promise<void> = Promise.resolve();

  /** Without a path, changes last until the app quits. */
  private constructor(
    private readonly path: string | undefined,
    private readonly values: Map<string, unknown>,
  ) {}

  /** A file from a newer release is neither used nor touched. */
  static async load(dataDir: string): Promise<Settings> {
    const path = join(dataDir, 'settings.json');
    const stored = await readJsonFile(path).catch(() => undefined);
    const values = z.record(z.string(), z.unknown()).safeParse(stored).data ?? {};
    if (Number(values.version) > HEADER.version) return new Settings(undefined, new Map());
    return new Settings(path, new Map(Object.entries({ ...HEADER, ...values })));
  }

  /** Settles when every change so far is on disk. */
  get saved(): Promise<void> {
    return this.#saved;
  }

  get<Schema extends z.ZodType>(key: string, schema: Schema): z.output<Schema> | undefined {
    return schema.safeParse(this.values.get(key)).data;
  }

  set(key: string, value: unknown): Promise<void> {
    const { path, values } = this;
    values.set(key, value);
    if (!path) return this.#saved;
    const save = (): Promise<void> => writeJsonFile(path, Object.fromEntries(values));
    return (this.#saved = this.#saved.then(save, save));
  }
}
