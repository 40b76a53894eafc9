import type { RunDetails } from '../../shared/runs/records';
import { CHECK_COLUMNS, checkCells, type Cell, type ResultTable } from '../../shared/runs/results';
import { rowPages } from './paging';
import type { RunStore } from './store';

/** A line for each check of each part, and then for each check that was of no part. */
export async function checkTable(
  store: RunStore,
  run: RunDetails,
  signal?: AbortSignal,
): Promise<ResultTable> {
  const noCheck = CHECK_COLUMNS.map(() => null);
  const rows = store.parts(run).flatMap(({ number, serial, verdict, checks }): Cell[][] => {
    const cutShort = checks.some(({ passed }) => !passed) ? 'FAIL' : 'INCOMPLETE';
    const word = verdict?.toUpperCase() ?? (run.status === 'running' ? 'Under test' : cutShort);
    const lines = checks.length > 0 ? checks.map(checkCells) : [noCheck];
    return lines.map((line) => [number, serial, word, ...line]);
  });
  const noPart = run.parts ? [null, null, null] : [];
  if (run.kind === 'sequence') {
    for await (const page of rowPages(store, run, undefined, signal)) {
      const checks = page.flatMap(({ part, checks = [] }) => (part === undefined ? checks : []));
      rows.push(...checks.map((check) => [...noPart, ...checkCells(check)]));
    }
  }
  const columns = run.parts ? ['Part', 'Serial number', 'Verdict', ...CHECK_COLUMNS] : CHECK_COLUMNS;
  return { name: run.parts ? 'Parts' : 'Checks', columns, rows };
}
