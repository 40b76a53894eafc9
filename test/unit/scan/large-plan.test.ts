import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { startSequence } from '../../../main/sequence/start-sequence';
import { allWells, ORDERS, orderWells, walkGrid } from '../../../shared/plate/wells';
import { planSliced } from '../../../shared/scan/planner';
import { parseSequence } from '../../../shared/sequence/sequence';
import { NO_PLATE, preset, STAGE, wells } from './models';
import { demoProtocol, scanRig } from './rig';

const corners = [
  [0, 0],
  [100, 0],
  [0, 100],
];
const focus = { kind: 'plane', points: corners.map((stageMm) => ({ stageMm, focusMm: 10 })) };
const area = { originMm: [1, 1], areaMm: [100, 80] };

it.each([
  ['sites in wells', wells({ sites: { rows: 25, columns: 20 } }), 48_000],
  ['sites on an area', wells({ ...NO_PLATE, ...area, sites: { rows: 250, columns: 200 } }), 50_000],
  [
    'focused frames',
    preset('area_coverslip', { ...area, magnification: 22, direction: 'x', focus }),
    250 * 134,
  ],
  [
    'passes',
    preset('tdi_96_wellplate', { ...area, magnification: 1000, overlap: 0.9, direction: 'x' }),
    26_658,
  ],
])('the planner pauses at least once in a thousand %s', (_what, protocol, count) => {
  const work = planSliced(protocol, STAGE, { readS: 0, switchS: 0 });
  let [step, pauses] = [work.next(), 0];
  for (; !step.done; step = work.next()) pauses++;
  expect(step.value.frames ?? step.value.points.length).toBe(count);
  expect(pauses).toBeGreaterThanOrEqual(Math.floor(count / 1000));
});

/** Nearly two million sites, of which the last well's are beyond the stage: planning it to the end fails. */
const HUGE = {
  wells: undefined,
  sites: { rows: 144, columns: 144 },
  order: 'column',
  calibration: [{ well: 'A1', stageMm: [35, 10] }],
};

it.each([
  ['scan', ({ start }) => start(HUGE)],
  [
    'sequence',
    ({ bench, store }) => {
      const steps = [{ step: 'scan', protocol: demoProtocol(HUGE) }];
      return startSequence(bench, store, parseSequence({ format: 'benchline-sequence', version: 1, steps }));
    },
  ],
])('Stop all gets through while a huge %s is planned, and ends its start', async (_what, begin) => {
  const rig = await scanRig();
  await rig.bench.io.setOutput('valve', true);
  const starting = begin(rig).catch((error) => error);
  // Asking the stage takes fewer turns than this, and planning takes more.
  for (let turn = 0; turn < 1000; turn++) await nextTurn();
  expect(await rig.bench.stopAll()).toEqual([]);
  expect(await starting).toMatchObject({ code: 'aborted', message: 'Stop all was pressed.' });
  expect([rig.world.relays.output(3), rig.store.list()]).toEqual([false, []]);
});

it.each(ORDERS)('a whole grid is walked in the order "%s" as its wells would be sorted', (order) => {
  const grid = { rows: 4, columns: 5 };
  expect([...walkGrid(grid, order)]).toEqual(orderWells(allWells(grid), order));
});
