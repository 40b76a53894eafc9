import { parse } from 'csv-parse/sync';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseBench, readBenchFile } from '../../../main/bench/bench-file';
import { exportRun } from '../../../main/runs/export/export-run';
import { startRecording } from '../../../main/runs/recorder';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { startSequence } from '../../../main/sequence/start-sequence';
import { parseProtocol } from '../../../shared/scan/protocol';
import { parseSequence } from '../../../shared/sequence/sequence';
import { runCli } from '../../support/cli';
import { virtualDemo } from '../../support/demo';
import { tempDir, tempFile } from '../../support/temp';
import { csvText, openStore } from '../runs/support';

// The first release's command line wrote these files on the demo bench. They are never written again.
const FOLDER = 'test/fixtures/released';
const RUN = { log: 1, wells: 2, area: 3, tdi: 4, sequence: 5, killed: 7 };

const released = (name: string) => readFileSync(join(FOLDER, name), 'utf8');
/** By heading, since a later release may add columns. */
const table = (csv: string) => parse(csv, { columns: true, bom: true });

function releasedStore() {
  const dir = tempDir();
  copyFileSync(join(FOLDER, 'runs.sqlite'), join(dir, 'runs.sqlite'));
  return { dir, store: openStore(dir) };
}

test('a released store lists its runs as it did', async () => {
  const { stdout } = await runCli(['runs', '--json', '--data-dir', releasedStore().dir]);
  expect(JSON.parse(stdout)).toMatchObject(JSON.parse(released('runs.json')));
});

test.each(Object.entries(RUN))('a released %s run exports every cell that it did', async (_kind, id) => {
  expect(table(await csvText(releasedStore().store, id))).toMatchObject(table(released(`run-${id}.csv`)));
});

test('so does its layout as a plate, and the file of details', async () => {
  const { store, dir } = releasedStore();
  expect(table(await csvText(store, RUN.wells, { shape: 'plate' }))).toMatchObject(
    table(released('run-2-plate.csv')),
  );
  const { detailsPath } = await exportRun(store, RUN.log, join(dir, 'log.csv'), {
    shape: 'rows',
    details: true,
  });
  expect(JSON.parse(readFileSync(detailsPath, 'utf8'))).toMatchObject(JSON.parse(released('run-1.run.json')));
});

test('a released bench opens whole, from a file and from a run', async () => {
  expect(await readBenchFile(join(FOLDER, 'bench.json'))).toMatchObject(JSON.parse(released('bench.json')));
  const { bench } = releasedStore().store.get(RUN.log);
  expect(parseBench(bench)).toMatchObject(bench);
});

const scanAgain = (bench, store, recipe) => startScan(bench, parseProtocol(recipe), { store, home: true });
const AGAIN = {
  log: startRecording,
  wells: scanAgain,
  area: scanAgain,
  tdi: scanAgain,
  async sequence(bench, store, recipe) {
    const running = await startSequence(bench, store, parseSequence(recipe));
    running.changed.on(({ question }) => question && queueMicrotask(() => running.answer('')));
    return running;
  },
};

test.each(Object.entries(AGAIN))(
  'a released %s recipe runs again, and gives the released columns',
  async (kind, start) => {
    const [{ store }, { bench }] = [releasedStore(), await virtualDemo()];
    const { run, done } = await start(bench, store, store.get(RUN[kind]).recipe);
    await done;
    expect(store.get(run.id).status).toBe('completed');
    const [[was], [is]] = [released(`run-${RUN[kind]}.csv`), await csvText(store, run.id)].map((csv) =>
      parse(csv),
    );
    expect(is.filter((heading) => was.includes(heading))).toEqual(was);
  },
);

test('a scan that was killed under the first release resumes at its first unread well', async () => {
  const [{ store }, { bench }] = [releasedStore(), await virtualDemo()];
  await (
    await resumeScan(bench, RUN.killed, { store, home: true })
  ).done;
  expect(
    table(await csvText(store, RUN.killed))
      .map(({ well }) => well)
      .join(' '),
  ).toBe('A1 A2 A3 A4 A5 A6 A7 A8');
});

test('a plan keeps its released fields and frame columns', async () => {
  const { store, dir } = releasedStore();
  const [protocol, frames] = [tempFile('area.json', store.get(RUN.area).recipe), join(dir, 'frames.csv')];
  const { stdout } = await runCli(['plan', '--demo', protocol, '--json', '--frames', frames]);
  const plan = JSON.parse(released('plan.json'));
  // An estimate may improve.
  expect(JSON.parse(stdout)).toMatchObject({ ...plan, durationS: expect.closeTo(plan.durationS, 0) });
  expect(table(readFileSync(frames, 'utf8'))).toMatchObject(table(released('frames.csv')));
});
