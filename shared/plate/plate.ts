import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { BenchlineError } from '../errors';
import type { Well } from './wells';
import type { Xy } from './xy';

const lengthSchema = z.number().positive().max(10_000);
export const sizeSchema = z.tuple([lengthSchema, lengthSchema]);
const coordinateSchema = z.number().min(-100_000).max(100_000);
export const xySchema = z.tuple([coordinateSchema, coordinateSchema]);

/** Seen from above with A1 at the top left: x grows along a row, y from row A to row B. */
export const plateSchema = z.strictObject({
  name: nameSchema,
  rows: z.number().int().min(1).max(200),
  columns: z.number().int().min(1).max(200),
  pitchMm: sizeSchema,
  /** The centre of A1, from the left and top edges. */
  a1Mm: xySchema,
  footprintMm: sizeSchema,
  wellShape: z.enum(['round', 'rectangular']),
  wellSizeMm: sizeSchema,
});

export type Plate = z.infer<typeof plateSchema>;

type Row = [
  id: string,
  name: string,
  rows: number,
  columns: number,
  pitchMm: number,
  a1Mm: Xy,
  wellMm: number,
  wellShape: Plate['wellShape'],
  footprintMm: Xy,
];

const SLAS: Xy = [127.76, 85.48];

// SLAS 4 fixes no well positions below 96 wells, so those rows name a product.
// prettier-ignore
const TABLE: Row[] = [
  ['corning-6',  '6 wells (Corning Costar 3516)',   2,  3, 39.12, [24.76, 23.19], 35.43, 'round', [127.76, 85.47]],
  ['corning-12', '12 wells (Corning Costar 3513)',  3,  4, 26.01, [24.94, 16.79], 22.73, 'round', [127.89, 85.6]],
  ['corning-24', '24 wells (Corning Costar 3524)',  4,  6, 19.3,  [17.48, 13.8],  16.26, 'round', [127.76, 85.47]],
  ['corning-48', '48 wells (Corning Costar 3548)',  6,  8, 13.08, [18.16, 10.12], 11.56, 'round', [127.89, 85.6]],
  ['slas-96',    '96 wells (SLAS)',                 8, 12, 9,     [14.38, 11.24],  6.86, 'round', SLAS],
  ['slas-384',   '384 wells (SLAS)',               16, 24, 4.5,   [12.13, 8.99],   3.63, 'rectangular', SLAS],
  ['slas-1536',  '1536 wells (SLAS)',              32, 48, 2.25,  [11.005, 7.865], 1.7,  'rectangular', SLAS],
];

/** By the id that a protocol's `plate` takes. */
export const PLATES: ReadonlyMap<string, Plate> = new Map(
  TABLE.map(([id, name, rows, columns, pitchMm, a1Mm, wellMm, wellShape, footprintMm]) => [
    id,
    {
      name,
      rows,
      columns,
      pitchMm: [pitchMm, pitchMm],
      a1Mm,
      footprintMm,
      wellShape,
      wellSizeMm: [wellMm, wellMm],
    },
  ]),
);

/** Samples without wells, which a protocol describes by `areaMm`. */
export const SLIDES: readonly { name: string; areaMm: Xy }[] = [
  { name: 'Slide, 76 × 26 mm', areaMm: [76, 26] },
  { name: 'Slide, 75 × 25 mm', areaMm: [75, 25] },
  { name: 'Coverslip, 22 × 22 mm', areaMm: [22, 22] },
  { name: 'Coverslip, 18 × 18 mm', areaMm: [18, 18] },
];

export function resolvePlate(plate: string | Plate): Plate {
  if (typeof plate !== 'string') return plate;
  const found = PLATES.get(plate);
  if (found) return found;
  throw new BenchlineError(
    'unknown-name',
    `There is no plate "${plate}". Choose one of ${[...PLATES.keys()].join(', ')}, or describe a custom plate.`,
    { plate },
  );
}

/** From the plate's top left corner. */
export function wellCentreMm({ a1Mm, pitchMm }: Plate, { row, column }: Well): Xy {
  return [a1Mm[0] + column * pitchMm[0], a1Mm[1] + row * pitchMm[1]];
}
