import { frameTable, tileConfigurationLines } from '../../shared/scan/frame-files';
import type { ImagingPlan } from '../../shared/scan/plan';
import { Cells } from '../runs/export/cells';
import { Destination } from '../runs/export/destination';

async function writeLines<T>(path: string, items: Iterable<T>, lineOf: (item: T) => string): Promise<void> {
  const destination = await Destination.open(path);
  try {
    for (const item of items) await destination.write(lineOf(item));
    await destination.finish();
    await destination.publish();
  } finally {
    await destination.discard();
  }
}

/** Each frame's planned position. */
export function writeFrameCsv(path: string, plan: ImagingPlan, { semicolons = false } = {}): Promise<void> {
  const cells = new Cells(semicolons);
  return writeLines(path, frameTable(plan), (row) =>
    cells.line(
      row.map((value = '') => (typeof value === 'number' ? cells.number(value) : cells.text(value))),
    ),
  );
}

export function writeTileConfiguration(path: string, plan: ImagingPlan): Promise<void> {
  return writeLines(path, tileConfigurationLines(plan), (line) => `${line}\n`);
}
