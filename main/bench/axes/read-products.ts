import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { BenchlineError } from '../../../shared/errors';
import type { Product } from '../../../shared/motion/product';
import { readProductFile } from '../../instruments/motion/product-file';
import { DRIVERS } from '../../instruments/protocols';

async function lookUp(path: string, ids: readonly number[]): Promise<Product[]> {
  const driver = Object.values(DRIVERS).find(({ readProducts }) => readProducts);
  const products = (await driver?.readProducts?.(path, ids)) ?? [];
  if (products.length > 0) return products;
  const message = `${basename(path)} has no step size for product ${[...new Set(ids)].join(' or ')}. Download a newer one, or choose the stage by its label.`;
  throw new BenchlineError('unknown-model', message, { path });
}

/** All rows of a user's table, or those of `ids` from a maker's database. `unpack` gives a temporary copy of a packed one. */
export async function readProducts(
  path: string,
  ids: readonly number[],
  unpack: () => Promise<string>,
): Promise<Product[]> {
  if (!/\.(lzma|sqlite)$/i.test(path)) return readProductFile(path);
  if (ids.length === 0) {
    const message =
      'Every stage on this bench is in the built-in table, so nothing is needed from the database.';
    throw new BenchlineError('invalid-input', message);
  }
  if (!/\.lzma$/i.test(path)) return lookUp(path, ids);
  const unpacked = await unpack();
  return lookUp(unpacked, ids).finally(() => rm(dirname(unpacked), { recursive: true, force: true }));
}
