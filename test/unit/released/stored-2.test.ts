import { parse } from 'csv-parse/sync';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../../main/analysis/analyse';
import { readBenchFile } from '../../../main/bench/bench-file';
import { readProfileFile } from '../../../main/profiles/profile-file';
import { exportRun } from '../../../main/runs/export/export-run';
import { parseProtocol } from '../../../shared/scan/protocol';
import { withSettings } from '../../../shared/sequence/scan-step';
import { parseSequence } from '../../../shared/sequence/sequence';
import { tempDir } from '../../support/temp';
import { openStore } from '../runs/support';

// The second release wrote these files on the demo bench. They are never written again.
const FOLDER = 'test/fixtures/released-2';
const RUN = { 'computed and profiled channels': 1, parts: 2, 'an analysed and edited plate': 3 };

const released = (name: string) => JSON.parse(readFileSync(join(FOLDER, name), 'utf8'));
/** By heading, since a later release may add columns. */
const table = (path: string) => parse(readFileSync(path), { columns: true, bom: true, cast: true });

function releasedDataDir() {
  const dir = tempDir();
  copyFileSync(join(FOLDER, 'runs.sqlite'), join(dir, 'runs.sqlite'));
  return dir;
}

/** A fit may end a few bits apart on another machine. */
function nearly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 6 - Math.ceil(Math.log10(Math.abs(value) + 1)));
  if (Array.isArray(value)) return value.map(nearly);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, nearly(each)]));
}

test.each(Object.entries(RUN))('a released run with %s exports every cell that it did', async (_, id) => {
  const dir = releasedDataDir();
  await exportRun(openStore(dir), id, join(dir, 'run.csv'), { outputs: id < 3 });
  expect(table(join(dir, 'run.csv'))).toMatchObject(nearly(table(join(FOLDER, `run-${id}.csv`))));
});

test('a released plate gives the same concentrations, and a released analysis file still applies', async () => {
  const dataDir = releasedDataDir();
  expect(await analyse(3, undefined, { dataDir })).toMatchObject(nearly(released('run-3.analysis.json')));
  expect((await analyse(3, join(FOLDER, 'analysis.json'), { dataDir })).fit.model).toBe('4pl');
});

test('released recipes open whole, and a serial number is still found', () => {
  const store = openStore(releasedDataDir());
  const [sequence, protocol] = [2, 3].map((id) => store.get(id).recipe);
  expect([parseSequence(sequence), parseProtocol(protocol)]).toMatchObject([sequence, protocol]);
  expect(store.list({ text: 'SN-004' }).map(({ id }) => id)).toEqual([2]);
});

test('a released bench and its profiles open whole', async () => {
  expect(await readBenchFile(join(FOLDER, 'bench.json'))).toMatchObject(released('bench.json'));
  for (const name of ['profile-modbus.json', 'profile-text.json'])
    expect(await readProfileFile(join(FOLDER, name))).toMatchObject(released(name).profile);
});

test("a released scan step's settings open whole, and mean what they did", () => {
  const file = released('sequence-scan-settings.json');
  const { steps } = parseSequence(file);
  expect(steps).toMatchObject(file.steps);
  const [, wells, area] = steps;
  expect(withSettings(wells.protocol, wells.settings)).toMatchObject({
    focusMm: 4,
    sites: { rows: 2, columns: 3, spacingMm: [0.5, 0.25] },
    settleMs: 30,
    samples: 5,
    lamp: { on: 7, off: 1, warmUpMs: 40 },
    repeat: { times: 3, everyMin: 2 },
    tuning: { speedMmPerS: 60, accelerationMmPerS2: [300, 400], settlingMs: 6 },
  });
  expect(withSettings(area.protocol, { ...area.settings, shiftXMm: 30 })).toMatchObject({
    originMm: [70, 38],
    focusMm: 3.5,
    areaMm: [10, 12],
    exposureUs: 200,
    magnification: 10,
    speedMmPerS: 20,
    overlap: 0.15,
  });
});
