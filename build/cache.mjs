import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './shell.mjs';

/** Several clones can share one download through BENCHLINE_CACHE_DIR. */
export const CACHE = resolve(process.env.BENCHLINE_CACHE_DIR || join(ROOT, '.cache'));

/** Fills a scratch folder and renames it, so that an interrupted run leaves nothing half made. */
export function makeOnce(target, fill) {
  if (fs.existsSync(target)) return target;
  const scratch = `${target}.${process.pid}`;
  fs.mkdirSync(scratch, { recursive: true });
  process.once('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
  fill(scratch);
  if (!fs.existsSync(target)) fs.renameSync(scratch, target);
  return target;
}
