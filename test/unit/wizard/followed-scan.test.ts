import { expect, onTestFinished, test } from 'vitest';
import { RunStore } from '../../../main/runs/store';
import { planScan } from '../../../main/scan/plan-scan';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { demoWellVolts } from '../../../main/simulator/demo-plate';
import { FollowedScan } from '../../../main/wizard/followed-scan';
import { goToPlace, readPlace } from '../../../main/wizard/stage-place';
import { WellMeans } from '../../../main/wizard/well-means';
import { PRESETS } from '../../../shared/scan/presets';
import { previewOf } from '../../../shared/wizard/preview';
import { virtualDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';

const [WELLS_96, COVERSLIP] = PRESETS;
const volts = (column) => [expect.closeTo(demoWellVolts(0, column), 2)];

test("a well shows the mean of its sites, no value when one failed, and only the latest read's", () => {
  const means = new WellMeans();
  means.add('A1', 1, [1, 5]);
  means.add('A1', 1, [2, null]);
  means.add('A1', 1, [6, 5]);
  expect([...means.takeChanged()]).toEqual([['A1', [3, null]]]);
  expect(means.takeChanged().size).toBe(0);
  means.add('A2', 2, [7, 8]);
  expect([...means.means()]).toEqual([['A2', [7, 8]]]);
});

test('a resumed scan shows the wells read before, and reports the rest as they come', async () => {
  const { bench, clock } = await virtualDemo();
  const store = new RunStore(tempDir());
  onTestFinished(() => store.close());
  const protocol = { ...WELLS_96, wells: ['A1:A3'], sites: { rows: 1, columns: 2 } };
  const first = await startScan(bench, protocol, { store, home: true });
  first.read.on(({ index }) => index === 2 && first.abort());
  await first.done;

  const reports = [];
  const scan = await resumeScan(bench, first.runId, { store });
  const followed = new FollowedScan(scan, store, clock, (progress) => reports.push(progress));
  expect(Object.fromEntries(followed.view().wells)).toEqual({ A1: volts(0), A2: volts(1) });
  await scan.done;
  expect(Object.fromEntries(reports.flatMap(({ wells }) => [...wells]))).toEqual({
    A1: volts(0),
    A2: volts(1),
    A3: volts(2),
  });
  expect(reports.at(-1).state).toMatchObject({ phase: 'completed', done: 6 });
});

test('a place is recorded where the stage comes to rest, and never from an axis that is not homed', async () => {
  const { bench, world } = await virtualDemo();
  await expect(readPlace(bench, false)).rejects.toMatchObject({ code: 'not-homed' });
  await goToPlace(bench, { stageMm: [10, 20] }, true);
  world.ascii.x.nudge(30);
  expect((await readPlace(bench, false)).stageMm).toEqual([expect.closeTo(40, 3), expect.closeTo(20, 3)]);
  await expect(readPlace(bench, true)).rejects.toMatchObject({ code: 'not-homed' });
});

test('the preview of a large imaging scan counts every frame, and draws whole passes', async () => {
  const { bench } = await virtualDemo();
  const { count, tiles } = previewOf(
    await planScan(bench, { ...COVERSLIP, magnification: 100, direction: 'x' }),
  );
  expect(count).toBe(167 * 250);
  expect(tiles).toHaveLength(167);
  expect(tiles.at(-1)).toMatchObject({
    doneAt: count,
    sizeMm: [expect.closeTo(22, 6), expect.closeTo(0.132, 6)],
  });
});
