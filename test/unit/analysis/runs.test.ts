import { join } from 'node:path';
import readWorkbook from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { analyse } from '../../../main/analysis/analyse';
import { analyseStored } from '../../../main/analysis/analyse-source';
import { PlateViewer } from '../../../main/analysis/plate-viewer';
import { editPlate } from '../../../main/analysis/run-edits';
import { exportRun } from '../../../main/runs/export/export-run';
import { startScan } from '../../../main/scan/start-scan';
import { elisaWellPgPerMl } from '../../../main/simulator/elisa-plate';
import { parseWell } from '../../../shared/plate/wells';
import { PRESETS } from '../../../shared/scan/presets';
import { tempDir, tempFile } from '../../support/temp';
import { csvRecords, csvText } from '../runs/support';
import { reaching, scanRig } from '../scan/rig';

const ELISA = PRESETS.find(({ name }) => name === 'ELISA');

async function scanned(changes = {}) {
  const { bench, store } = await scanRig();
  const scan = await startScan(bench, { ...ELISA, ...changes }, { store, home: true });
  expect((await scan.done).phase).toBe('completed');
  return { store, id: scan.runId };
}

test('the ELISA preset gives every simulated concentration within 2%, in each kind of export', async () => {
  const { store, id } = await scanned();
  const { groups, wells, messages } = await analyseStored(store, id, {});
  expect(messages).toEqual(['The readings are simulated.']);
  const samples = groups.filter(({ role }) => role === 'sample');
  expect(samples).toHaveLength(40);
  for (const {
    name,
    wells: [first],
    concentration,
  } of samples) {
    const { row, column } = parseWell(first);
    expect(
      Math.abs(concentration / (elisaWellPgPerMl(row, column) * (column === 10 ? 10 : 1)) - 1),
      name,
    ).toBeLessThan(0.02);
  }
  const text = await csvText(store, id);
  const inCsv = csvRecords(text).find(({ well }) => well === 'A3');
  expect(Number(inCsv['concentration (pg/mL)'])).toBeCloseTo(wells[2].concentration, 3);
  const path = join(tempDir(), 'elisa.xlsx');
  await exportRun(store, id, path, {});
  const { data } = (await readWorkbook(path)).find(({ sheet }) => sheet === 'Samples');
  expect(data[1][data[0].indexOf('Concentration (pg/mL)')]).toBeCloseTo(samples[0].concentration, 3);
  expect(data.slice(1).map(([name]) => name)).toEqual(
    Array.from({ length: 40 }, (_, n) => `Sample ${n + 1}`),
  );
  expect([data[32], data[33]].map((row) => row[data[0].indexOf('Dilution')])).toEqual([1, 10]);
  // A CSV has no dark reading, so that is given.
  const again = await analyse(tempFile('run.csv', text), {
    format: 'benchline-analysis',
    version: 1,
    ...ELISA.analysis,
    absorbance: { dark: 0.02 },
  });
  expect(again.wells[2].concentration / wells[2].concentration).toBeCloseTo(1, 2);
});

test('edits are events, change the results and the labels, and leave the rows alone', async () => {
  const { store, id } = await scanned({ wells: ['A1:H2', 'A3:A4'] });
  const [rows, viewer] = [store.rows(store.get(id)), new PlateViewer(store)];
  const sample = async () => (await viewer.plate(id)).result.groups.find(({ name }) => name === 'Sample 1');
  const before = await sample();
  const changes = ['A3', 'A4'].map((well) => ({ well, column: 'Dilution', value: '1:4' }));
  editPlate(store, id, [{ kind: 'labels', changes }]);
  expect((await sample()).concentration).toBeCloseTo(4 * before.concentration);
  editPlate(store, id, [{ kind: 'leave-out', well: 'A3', reason: 'Bubble' }]);
  expect(await sample()).toMatchObject({ n: 1, flags: ['replicate-left-out'] });
  expect(csvRecords(await csvText(store, id)).find(({ well }) => well === 'A3')).toMatchObject({
    Dilution: '1:4',
    'concentration (pg/mL)': '',
    flags: 'left out: Bubble',
  });
  editPlate(store, id, [{ kind: 'put-back', well: 'A3' }]);
  expect((await sample()).n).toBe(2);
  expect(() => editPlate(store, id, [{ kind: 'leave-out', well: 'K1', reason: 'x' }])).toThrow('K1');
  expect(store.eventsOfKind(store.get(id), 'edit').map(({ text }) => text)).toEqual([
    'Labels changed. A3:A4: Dilution "1:4"',
    'A3 is left out of the analysis: Bubble',
    'A3 is back in the analysis',
  ]);
  expect(store.rows(store.get(id))).toEqual(rows);

  editPlate(store, id, [{ kind: 'analysis', analysis: { channel: 'gone' } }]);
  expect((await viewer.plate(id)).problem).toContain('The analysis uses "gone"');
  expect(csvRecords(await csvText(store, id))).toHaveLength(18);
});

test('kinetics fill in while the scan runs', async () => {
  const { store, start } = await scanRig();
  const scan = await start({ wells: ['A1:A2'], repeat: { times: 3, everyMin: 1 } });
  const viewer = new PlateViewer(store);
  const lengths = async () => {
    const { curves, running } = await viewer.curves(scan.runId, 'photodiode');
    return [running, ...curves.map(({ values }) => values.length)];
  };
  await reaching(scan, { phase: 'waiting', done: 4 });
  scan.pause();
  await expect.poll(lengths).toEqual([true, 2, 2]);
  await scan.resume();
  await scan.done;
  expect(await lengths()).toEqual([false, 3, 3]);
});

test("a run's map is read as the flags say, and must fit the run's plate", async () => {
  const { store, id } = await scanned({ wells: ['A1:H2', 'A3'] });
  const map = tempFile('map.csv', 'Source well,Dest well,Sample\nA1,A3,Urine');
  const { wells } = await analyseStored(store, id, { map, answers: { wellColumn: 'Dest well' } });
  expect(wells.filter(({ group }) => group === 'Urine')).toMatchObject([{ well: 'A3' }]);
  const of384 = tempFile('map.csv', 'Well,Sample\nA3,P\nP24,Q');
  await expect(analyseStored(store, id, { map: of384 })).rejects.toThrow('line 3: P24 is not on the plate');
});

test('a well whose sites were not all read has no mean', async () => {
  const { store, start } = await scanRig();
  const scan = await start({ wells: ['A1:A2'], sites: { rows: 1, columns: 3 } });
  scan.changed.on(({ done }) => done === 4 && scan.abort());
  await scan.done;
  const analysis = { format: 'benchline-analysis', version: 1, channel: 'photodiode' };
  expect(store.get(scan.runId).rowCount).toBe(4);
  expect((await analyseStored(store, scan.runId, { analysis })).wells).toMatchObject([{ well: 'A1' }]);
});
