import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Third-party vectors and samples are not ours to ship. Tests on them use `describe.skipIf(!hasReference)`. */
export const referencePath = (name: string) => resolve(process.cwd(), '..', 'shared', name);
export const hasReference = existsSync(referencePath('reference'));

/** Undefined when the folder is absent, since the body of a skipped `describe` still runs. */
export function referenceJson(name: string) {
  return hasReference ? JSON.parse(readFileSync(referencePath(name), 'utf8')) : undefined;
}
