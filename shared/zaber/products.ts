import { PRODUCT_ROWS } from './product-table';
import type { Product } from '../motion/product';

export type { Product };

export const PRODUCTS: readonly Product[] = PRODUCT_ROWS.flatMap(([pattern, size, ids, variants = {}]) =>
  Object.entries(ids).flatMap(([id, part]) =>
    Object.entries({ 0: '', ...variants }).map(([offset, suffix]) => ({
      id: Number(id) + Number(offset),
      model: pattern.replace('#', part) + suffix,
      size,
    })),
  ),
);

/** Looks up a device or peripheral id. The user's own rows win over ours. */
export function findProduct(id: number, own: readonly Product[] = []): Product | undefined {
  const matches = (product: Product): boolean => product.id === id;
  return own.find(matches) ?? PRODUCTS.find(matches);
}

export function modelName(id: number, product: Product | undefined): string {
  return product?.model ?? `Zaber product ${id}`;
}
