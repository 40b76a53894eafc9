import { describe, expect, test } from 'vitest';
import { importFile } from '../../../main/importers/import-file';
import { hasReference, referencePath } from '../../support/reference';

const sample = (name) => importFile(referencePath(`samples/${name}`));

describe.skipIf(!hasReference)('files that other projects published', () => {
  test.each([
    [24, { rows: 4, columns: 6, pitchMm: [19.3, 19.3], a1Mm: [17.48, 13.8] }],
    [96, { rows: 8, columns: 12, pitchMm: [9, 9], a1Mm: [14.38, 11.23], wellSizeMm: [6.86, 6.86] }],
    [384, { rows: 16, columns: 24, pitchMm: [4.5, 4.5], a1Mm: [12.12, 8.98], wellShape: 'rectangular' }],
  ])('a Corning plate of %i wells', async (wells, plate) => {
    expect(await sample(`opentrons_corning_${wells}_flat.json`)).toMatchObject({ plate });
  });

  test('position lists', async () => {
    expect((await sample('micromanager_1.4_positions.pos')).positions[0]).toEqual({
      name: 'Pos0',
      stageMm: [0, 0.300015],
      focusMm: 0,
    });
    expect((await sample('micromanager_2.0_positions.pos')).positions[0]).toEqual({
      name: 'bar05-00',
      stageMm: [-23.0406, -6.094],
    });
  });

  test('plate maps', async () => {
    const { labels } = await sample('platemap_grid_96_multiblock.csv');
    expect(labels.columns).toEqual(['Drug', 'Concentration', 'Bacteria', 'Killing']);
    expect(labels.wells).toHaveLength(96);
    expect(labels.wells[11]).toEqual({ well: 'A12', values: ['', '0', 'E. coli', '0.3'] });
    expect((await sample('platemap_long_partial.csv')).labels.wells[1]).toEqual({
      well: 'C7',
      values: ['NF1', 'Null'],
    });
  });

  test('a column-major array', async () => {
    const { offsetsUm } = await sample('float64_fortran_383x3.npy');
    expect(offsetsUm).toHaveLength(383);
    expect(offsetsUm[1]).toEqual([-5, 5, 0]);
  });
});
