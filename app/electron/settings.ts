import { join } from 'node:path';
import { z } from 'zod';
import { readJsonFile, writeJsonFile } from '../../main/files/json-file';

/** The app's own preferences. None is worth refusing to start for: what cannot be read takes its default. */
export class Settings {
  #saved: Promise<void> = Promise.resolve();

  private constructor(
    private readonly path: string,
    private readonly values: Map<string, unknown>,
  ) {}

  static async load(dataDir: string): Promise<Settings> {
    const path = join(dataDir, 'settings.json');
    const stored = await readJsonFile(path).catch(() => undefined);
    const values = z.record(z.string(), z.unknown()).safeParse(stored).data ?? {};
    return new Settings(path, new Map(Object.entries(values)));
  }

  /** Settles when every change so far is on disk. */
  get saved(): Promise<void> {
    return this.#saved;
  }

  get<Schema extends z.ZodType>(key: string, schema: Schema): z.output<Schema> | undefined {
    return schema.safeParse(this.values.get(key)).data;
  }

  set(key: string, value: unknown): Promise<void> {
    this.values.set(key, value);
    const save = (): Promise<void> => writeJsonFile(this.path, Object.fromEntries(this.values));
    return (this.#saved = this.#saved.then(save, save));
  }
}
