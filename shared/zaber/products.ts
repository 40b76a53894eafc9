import type { Product } from '../motion/product';
import { CLASHING_ROWS, PERIPHERAL_ROWS } from './products/peripherals';
import type { ProductRow } from './products/row';
import { OLDER_ROWS } from './products/t-and-a-series';
import { X_SERIES_ROWS } from './products/x-series';

function expand(rows: readonly ProductRow[]): Product[] {
  return rows.flatMap(([pattern, size, ids, variants = {}]) =>
    Object.entries(ids).flatMap(([id, part]) =>
      Object.entries({ 0: '', ...variants }).map(([offset, suffix]) => ({
        id: Number(id) + Number(offset),
        model: pattern.replace('#', part) + suffix,
        size,
      })),
    ),
  );
}

let expanded: readonly Product[] | undefined;

/** Expanded on first use, to spare a start that needs no stage. */
export const listProducts = (): readonly Product[] =>
  (expanded ??= expand([...OLDER_ROWS, ...X_SERIES_ROWS, ...PERIPHERAL_ROWS]));

/** Looks up a device or peripheral id. The user's own rows win over ours. */
export function findProduct(id: number, own: readonly Product[] = []): Product | undefined {
  const matches = (product: Product): boolean => product.id === id;
  return own.find(matches) ?? listProducts().find(matches);
}

/** The same for a stage on a controller, since a few ids mean another stage there. */
export function findPeripheral(id: number, own: readonly Product[] = []): Product | undefined {
  return findProduct(id, [...own, ...expand(CLASHING_ROWS)]);
}

export function modelName(id: number, product: Product | undefined): string {
  return product?.model ?? `Zaber product ${id}`;
}
