import * as z from 'zod';
import type { ImportedLabware } from '../../shared/imported';
import { formatNumber } from '../../shared/numbers';
import { plateSchema, wellCentreMm, type Plate } from '../../shared/plate/plate';
import { allWells, parseWell, wellName, type Well } from '../../shared/plate/wells';
import { distance, type Xy } from '../../shared/plate/xy';
import { parseForeign } from './foreign-json';
import { badFile, quote } from './refuse';
import { toName } from './to-name';

/** Definitions round to 0.01 mm, and some to 0.1 mm. */
const EVEN_WITHIN_MM = 0.1;
const KIND = 'Opentrons labware';
const INSTEAD = 'Use a position list for it, or describe its even part as a custom plate.';

const place = { x: z.number(), y: z.number() };
const common = z.object({
  metadata: z.object({ displayName: z.string().nullish() }).optional(),
  parameters: z.object({ isTiprack: z.boolean().optional() }).optional(),
  ordering: z.array(z.array(z.string()).min(1)).min(1, 'lists no wells'),
  wells: z.record(
    z.string(),
    z.discriminatedUnion('shape', [
      z.object({ ...place, shape: z.literal('circular'), diameter: z.number() }),
      z.object({ ...place, shape: z.literal('rectangular'), xDimension: z.number(), yDimension: z.number() }),
    ]),
  ),
});

/** Both schemas count y toward row A: schema 2 from the front edge, and schema 3 from wherever its extents say. */
const schema2 = common
  .extend({
    schemaVersion: z.literal(2, 'only schemas 2 and 3 can be read'),
    dimensions: z.object({ xDimension: z.number(), yDimension: z.number() }),
  })
  .transform(({ dimensions: { xDimension, yDimension }, ...rest }) => ({
    ...rest,
    backLeft: { x: 0, y: yDimension },
    frontRight: { x: xDimension, y: 0 },
  }));
const schema3 = common
  .extend({
    extents: z.object({
      total: z.object({ backLeftBottom: z.object(place), frontRightTop: z.object(place) }),
    }),
  })
  .transform(({ extents: { total }, ...rest }) => ({
    ...rest,
    backLeft: total.backLeftBottom,
    frontRight: total.frontRightTop,
  }));

type Labware = z.infer<typeof schema3>;

interface PlacedWell {
  /** From the top left corner. */
  centreMm: Xy;
  sizeMm: Xy;
  shape: Plate['wellShape'];
}

const tidy = ([x, y]: Xy): Xy => [Number(x.toFixed(4)), Number(y.toFixed(4))];

function placeWell({ ordering, wells, backLeft }: Labware, at: Well, source: string): PlacedWell {
  const name = ordering[at.column]?.[at.row] ?? '';
  const named = parseWell(name);
  const well = named && wells[name];
  if (!well || wellName(named) !== wellName(at))
    throw badFile(
      source,
      `is not a full grid of wells: ${wellName(at)} is missing or out of order. ${INSTEAD}`,
    );
  const centreMm: Xy = [well.x - backLeft.x, backLeft.y - well.y];
  return well.shape === 'circular'
    ? { centreMm, sizeMm: [well.diameter, well.diameter], shape: 'round' }
    : { centreMm, sizeMm: [well.xDimension, well.yDimension], shape: 'rectangular' };
}

/** Undefined when the file is not a labware definition. */
export function readLabware(json: Record<string, unknown>, source: string): ImportedLabware | undefined {
  if (!('wells' in json && ('schemaVersion' in json || 'ordering' in json))) return undefined;
  const labware: Labware = parseForeign(json.schemaVersion === 3 ? schema3 : schema2, json, source, KIND);
  const { backLeft, frontRight } = labware;
  const name = toName(labware.metadata?.displayName ?? '') || 'Imported plate';
  if (labware.parameters?.isTiprack)
    throw badFile(source, `describes ${quote(name)}, a rack of pipette tips. Choose a plate's definition.`);
  const rows = labware.ordering.reduce((most, column) => Math.max(most, column.length), 0);
  const columns = labware.ordering.length;
  const first = placeWell(labware, { row: 0, column: 0 }, source);
  const last = placeWell(labware, { row: rows - 1, column: columns - 1 }, source);
  const pitchMm = (axis: 0 | 1, count: number): number =>
    count === 1 ? first.sizeMm[axis] : (last.centreMm[axis] - first.centreMm[axis]) / (count - 1);
  const derived: Plate = {
    name,
    rows,
    columns,
    pitchMm: tidy([pitchMm(0, columns), pitchMm(1, rows)]),
    a1Mm: tidy(first.centreMm),
    footprintMm: tidy([frontRight.x - backLeft.x, backLeft.y - frontRight.y]),
    wellShape: first.shape,
    wellSizeMm: first.sizeMm,
  };
  const plate = parseForeign(plateSchema, derived, source, KIND);
  let mixedSizes = false;
  for (const at of allWells(plate)) {
    const well = placeWell(labware, at, source);
    const offMm = distance(well.centreMm, wellCentreMm(plate, at));
    if (offMm > EVEN_WITHIN_MM) {
      const why = `${wellName(at)} lies ${formatNumber(offMm, 2)} mm off it`;
      throw badFile(source, `does not have its wells on an even grid: ${why}. ${INSTEAD}`);
    }
    mixedSizes ||= well.shape !== first.shape || distance(well.sizeMm, first.sizeMm) > EVEN_WITHIN_MM;
  }
  return {
    kind: 'labware',
    plate,
    notes: mixedSizes ? ['The wells differ in size; all are taken to be like A1.'] : [],
  };
}
