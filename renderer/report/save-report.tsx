import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { BenchlineError, messageOf } from '../../shared/errors';
import { api } from '../api';
import { attempt } from '../notices';
import { Report } from './Report';
import { loadReportData, type ReportData } from './report-data';

/** React writes it, so that what users typed stays text. */
function htmlOf(data: ReportData): string {
  const element = document.createElement('div');
  const failures: unknown[] = [];
  const root = createRoot(element, { onUncaughtError: (error) => failures.push(error) });
  flushSync(() => root.render(<Report {...data} />));
  const html = element.innerHTML;
  root.unmount();
  const [cause] = failures;
  if (failures.length > 0)
    throw new BenchlineError('internal', `The report could not be drawn: ${messageOf(cause)}`, {}, { cause });
  return html;
}

/** Asks where to. Resolves with the path, or with undefined on Cancel. */
export async function saveReport(id: number, signal: AbortSignal): Promise<string | undefined> {
  // Reading a run of a million rows takes many seconds.
  signal.addEventListener('abort', () => void attempt(api.runs.cancelReport()));
  const data = await loadReportData(id);
  return signal.aborted ? undefined : api.runs.saveReport({ id, html: htmlOf(data) });
}
