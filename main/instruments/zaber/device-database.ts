import { DatabaseSync } from '@photostructure/sqlite';
import { basename, resolve } from 'node:path';
import * as z from 'zod';
import { messageOf } from '../../../shared/errors';
import type { Product } from '../../../shared/motion/product';
import { findProduct } from '../../../shared/zaber/products';
import { badFile } from '../../importers/refuse';
import { toName } from '../../importers/to-name';

/** The tables are those that zaber-motion 10.3.0 queries. */
const SCALES = `
  SELECT DISTINCT product.DevPeriId AS id, product.Name AS model, quantity.Id AS quantity,
    lower(dimension.Name) AS dimension, lower(formula.Name) AS formula, scale.Scale AS scale
  FROM (SELECT DISTINCT ProductId, ContextualDimensionFunctionScaleGroupId AS GroupId FROM SwWeb_ProductAttributes) AS link
  JOIN SwWeb_Products AS product ON product.Id = link.ProductId
  JOIN SwWeb_ContextualDimensionFunctionScaleGroups AS member ON member.Id = link.GroupId
  JOIN SwWeb_ContextualDimensionFunctionScales AS scale ON scale.Id = member.MemberId
  JOIN SwWeb_ContextualDimensions AS quantity ON quantity.Id = scale.ContextualDimensionId
  JOIN SwWeb_Dimensions AS dimension ON dimension.Id = quantity.DimensionId
  JOIN SwWeb_UnitFunctions AS formula ON formula.Id = scale.UnitFunctionId
  WHERE lower(dimension.Name) IN ('length', 'angle') AND lower(formula.Name) LIKE 'linear%' AND scale.Scale > 0`;

const rowSchema = z.object({
  id: z.number().int().min(0),
  model: z.string(),
  quantity: z.number(),
  dimension: z.string(),
  formula: z.string(),
  scale: z.number(),
});

/** So few agreeing stages could be chance. */
const FEWEST_SHARED = { mm: 10, deg: 2 };

type Size = NonNullable<Product['size']>;
/** A product has a scale for each firmware and controller. */
type Scales = Map<number, (Product & { size: Size })[]>;

const noScales = (): Scales => new Map();

function isSame(a: Size, b: Size): boolean {
  const amount = (size: Size): number => ('perCount' in size ? size.perCount : size.perFullStep);
  return (
    a.unit === b.unit && 'perCount' in a === 'perCount' in b && Math.abs(amount(a) / amount(b) - 1) < 1e-4
  );
}

function readRows(path: string): z.infer<typeof rowSchema>[] {
  try {
    // A connection keeps its own file open until its statements are collected, and Windows could not delete it.
    const database = new DatabaseSync(':memory:', { readOnly: true });
    database.exec(`ATTACH '${resolve(path).replaceAll("'", "''")}' AS devices`);
    try {
      return database
        .prepare(SCALES)
        .all()
        .flatMap((row) => rowSchema.safeParse(row).data ?? []);
    } finally {
      database.exec('DETACH devices');
      database.close();
    }
  } catch (error) {
    const why = `is not the Zaber device database that Benchline can read (${messageOf(error)}). Download it again, as devices-public-v2.sqlite.lzma.`;
    throw badFile(basename(path), why);
  }
}

/** A scale is in full steps, or encoder counts, for a metre or a degree. */
function scalesByQuantity(unit: Size['unit'], rows: ReturnType<typeof readRows>): Scales[] {
  const quantities = new Map<number, Scales>();
  for (const { id, model, quantity, dimension, formula, scale } of rows) {
    if ((dimension === 'length') !== (unit === 'mm')) continue;
    const amount = Number(((unit === 'mm' ? 1000 : 1) / scale).toPrecision(9));
    const size = formula.includes('resolution') ? { unit, perFullStep: amount } : { unit, perCount: amount };
    const scales: Scales = quantities.get(quantity) ?? noScales();
    scales.set(id, [...(scales.get(id) ?? []), { id, model: toName(model) || `Zaber product ${id}`, size }]);
    quantities.set(quantity, scales);
  }
  return [...quantities.values()];
}

function compare(scales: Scales): { scales: Scales; agreeing: number; differing: Product[] } {
  let agreeing = 0;
  const differing: Product[] = [];
  for (const [id, theirs] of scales) {
    const ours = findProduct(id);
    if (!ours?.size) continue;
    if (theirs.some(({ size }) => ours.size && isSame(size, ours.size))) agreeing++;
    else differing.push(ours);
  }
  return { scales, agreeing, differing };
}

/**
 * Several quantities are lengths, and nothing documents which is the position. So it is the one that agrees best with
 * our own table, and that must be on every id that both know. Empty when they share too few to tell.
 */
function positionScales(path: string, unit: Size['unit'], quantities: Scales[]): Scales {
  const [best] = quantities
    .map(compare)
    .sort((a, b) => b.agreeing - a.agreeing || a.differing.length - b.differing.length);
  if (best?.differing[0]) {
    const { length, 0: first } = best.differing;
    const others = length > 1 ? ` and ${length - 1} more` : '';
    const why = `gives other steps than Benchline's own table for the ${first.model} (id ${first.id})${others}, so none of it can be trusted. Choose the stage by its label, or give its step size.`;
    throw badFile(basename(path), why);
  }
  return best && best.agreeing >= FEWEST_SHARED[unit] ? best.scales : noScales();
}

/** Those of `ids` for which Zaber's database, unpacked, has one scale. */
export async function readDeviceDatabase(path: string, ids: readonly number[]): Promise<Product[]> {
  const rows = readRows(path);
  const linear = positionScales(path, 'mm', scalesByQuantity('mm', rows));
  if (linear.size === 0)
    throw badFile(
      basename(path),
      'shares too few stages with the built-in table to be checked. Download the whole database.',
    );
  const rotary = positionScales(path, 'deg', scalesByQuantity('deg', rows));
  return [...new Set(ids)].flatMap((id) => {
    const [first, ...others] = [...(linear.get(id) ?? []), ...(rotary.get(id) ?? [])];
    return first && others.every(({ size }) => isSame(size, first.size)) ? first : [];
  });
}
