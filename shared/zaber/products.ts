import { PRODUCT_ROWS } from './product-table';
import type { CountSize, StepSize } from '../motion/units';

/** A device reports only its id. The name and the scale come from here. */
export interface Product {
  id: number;
  model: string;
  /** Absent for joysticks, controllers and mirror mounts, which have no fixed scale. */
  size?: StepSize | CountSize;
}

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
