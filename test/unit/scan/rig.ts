import { expect } from 'vitest';
import { RunStore } from '../../../main/runs/store';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { startScan } from '../../../main/scan/start-scan';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { errorOf } from '../../../shared/errors';
import { parseWell } from '../../../shared/plate/wells';
import { virtualDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';
import { closeAfterTest } from '../../support/wires';

export const SIX = ['A1', 'A2', 'A3', 'B3', 'B2', 'B1'];

export const demoProtocol = (changes = {}) => ({ ...DEMO_PROTOCOL, wells: ['A1:B3'], ...changes });

/** Runs a scan to its end, and gives its readings. Rejects unless it completed. */
export async function runScan(bench, protocol, options = {}) {
  const scan = await startScan(bench, protocol, { ...options, onFault: 'fail' });
  const readings = [];
  scan.read.on((reading) => readings.push(reading));
  const { fault } = await scan.done;
  if (fault) throw errorOf(fault);
  return readings;
}

/** The demo bench on a virtual clock, with a store. */
export async function scanRig() {
  const store = closeAfterTest(new RunStore(tempDir()));
  const demo = await virtualDemo();
  return {
    ...demo,
    store,
    start: (changes = {}, options = {}) =>
      startScan(demo.bench, demoProtocol(changes), { store, home: true, ...options }),
    rowsOf: (scan) => store.rows(store.get(scan.runId)),
  };
}

/** Resolves with the first state that has these values, or with the last if none does. */
export function reaching(scan, wanted) {
  const matches = (state) => Object.entries(wanted).every(([key, value]) => state[key] === value);
  if (matches(scan.state)) return Promise.resolve(scan.state);
  return Promise.race([
    scan.done,
    new Promise((resolve) => scan.changed.on((state) => matches(state) && resolve(state))),
  ]);
}

/** Each row was taken over the well that it names, and holds that well's value. */
export function expectWells(rows, names) {
  expect(rows.map(({ well }) => well)).toEqual(names);
  for (const { well, xMm, yMm, readings } of rows) {
    const { row, column } = parseWell(well);
    const [centreXMm, centreYMm] = demoWellCentreMm(row, column);
    expect(Math.hypot(xMm - centreXMm, yMm - centreYMm), well).toBeLessThan(0.005);
    expect(readings[0].value, well).toBeCloseTo(demoWellVolts(row, column), 2);
  }
}
