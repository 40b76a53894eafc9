import { throwIfAborted } from '../../../shared/errors';
import type { ExportOptions, ExportResult } from '../../../shared/runs/export-options';
import type { RunDetails } from '../../../shared/runs/records';
import { isoTime } from '../../../shared/runs/time';
import { eachEvent } from '../paging';
import type { RunStore } from '../store';
import { csvLines, type ExportControl } from './csv-lines';
import { Destination } from './destination';
import { runSheets } from './run-sheets';
import { writeWorkbook } from './workbook';

/** Without it, Excel reads °C and µm in the system's legacy code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Not plain `.json`: that may well be the name of the protocol or sequence that made the run. */
function detailsPathOf(csvPath: string): string {
  return `${csvPath.replace(/\.csv$/i, '')}.run.json`;
}

/** In pieces, since a long run can have more events than memory should hold. */
function* detailsText(store: RunStore, run: RunDetails, options: ExportOptions): Generator<string> {
  const head = { format: 'benchline-run', version: 1, ...run, export: options, events: [] };
  yield JSON.stringify(head, null, 2).replace(/\]\n\}$/, '');
  let separator = '';
  for (const event of eachEvent(store, run)) {
    const { kind, text, subject } = event;
    const elapsedS = Math.round(event.elapsedMs) / 1000;
    yield `${separator}\n    ${JSON.stringify({ time: isoTime(event), elapsedS, kind, text, subject })}`;
    separator = ',';
  }
  yield '\n  ]\n}\n';
}

async function exportWorkbook(
  store: RunStore,
  run: RunDetails,
  path: string,
  options: ExportOptions,
  control: ExportControl,
): Promise<ExportResult> {
  const file = await Destination.open(path);
  try {
    const sheets = await runSheets(store, run, options, control);
    const [lineCount = 1] = await writeWorkbook(sheets, (bytes) => file.writeBytes(bytes));
    await file.finish();
    throwIfAborted(control.signal);
    await file.publish();
    return { path, rowCount: lineCount - 1 };
  } finally {
    await file.discard();
  }
}

/**
 * Writes a run as CSV with its details beside it, or as a workbook when the name ends in .xlsx.
 * If that fails or is cancelled, no file is made or changed.
 */
export async function exportRun(
  store: RunStore,
  id: number,
  path: string,
  options: ExportOptions = {},
  control: ExportControl = {},
): Promise<ExportResult> {
  const run = store.get(id);
  if (/\.xlsx$/i.test(path)) return exportWorkbook(store, run, path, options, control);
  const csv = await Destination.open(path);
  let details: Destination | undefined;
  try {
    if (csv.isFile && options.details !== false) details = await Destination.open(detailsPathOf(path));
    if (csv.isFile) await csv.write(BYTE_ORDER_MARK);
    let lineCount = 0;
    for await (const lines of csvLines(store, run, options, control)) {
      lineCount += lines.length;
      await csv.write(lines.join(''));
    }
    if (details) for (const text of detailsText(store, run, options)) await details.write(text);
    await csv.finish();
    await details?.finish();
    throwIfAborted(control.signal);
    await csv.publish();
    await details?.publish();
    return { path, detailsPath: details?.path, rowCount: lineCount - 1 };
  } finally {
    await csv.discard();
    await details?.discard();
  }
}
