import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { referencePath } from '../support/reference';

const ROWS = [...'ABCDEFGH'];
const COLUMNS = Array.from({ length: 12 }, (_, at) => at + 1);

/** A 96-well plate as Opentrons describes one: Y counts from the front edge. */
function ownLabware(displayName: string) {
  const wells = ROWS.flatMap((letter, row) =>
    COLUMNS.map((number) => [
      `${letter}${number}`,
      { shape: 'circular', diameter: 6.9, depth: 10, x: 5.38 + 9 * number, y: 74.24 - 9 * row, z: 4 },
    ]),
  );
  return {
    schemaVersion: 2,
    metadata: { displayName, displayCategory: 'wellPlate' },
    dimensions: { xDimension: 127.76, yDimension: 85.48, zDimension: 14.4 },
    ordering: COLUMNS.map((number) => ROWS.map((letter) => `${letter}${number}`)),
    wells: Object.fromEntries(wells),
  };
}

/** Labware and a plate map to import, outside the checkout: public files where they are at hand, and otherwise our own. */
export function plateFiles(dir: string) {
  const [labware, map] = [join(dir, 'labware.json'), join(dir, 'map.csv')];
  if (existsSync(referencePath('samples'))) {
    copyFileSync(referencePath('samples/opentrons_corning_96_flat.json'), labware);
    copyFileSync(referencePath('samples/platemap_grid_96_multiblock.csv'), map);
    const labelsOf = (row: number, column: number) => ({
      Drug: column === 11 ? '' : row < 4 ? 'A' : 'B',
      Concentration: column === 11 ? '0' : String(Number((100 / 5 ** column).toPrecision(9))),
    });
    return { origin: 'public samples', labware, map, plateName: 'Corning 96 Well Plate', labelsOf };
  }
  const plateName = 'Prüfplatte 96';
  writeFileSync(labware, JSON.stringify(ownLabware(plateName)));
  copyFileSync('examples/plate-map.csv', map);
  const labelsOf = (row: number, column: number) => ({
    Compound: `Dye ${row + 1}`,
    'Dilution step': String(column),
  });
  return { origin: 'our own, since the public samples are absent', labware, map, plateName, labelsOf };
}
