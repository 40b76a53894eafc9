import { writeWholeFile } from '../../../main/files/whole-file';
import { checkTable } from '../../../main/runs/check-table';
import { exportRun } from '../../../main/runs/export/export-run';
import { mainEvents } from '../../../main/runs/main-events';
import { plateValues } from '../../../main/runs/plate-values';
import { startRecording, type Recording } from '../../../main/runs/recorder';
import { runTraces } from '../../../main/runs/traces';
import { runXy } from '../../../main/runs/xy';
import { BenchlineError } from '../../../shared/errors';
import type { Handlers } from '../../../shared/ipc/map';
import { benchDifferences, withScalingOf } from '../../../shared/runs/differences';
import type { RecordingState } from '../../../shared/runs/recording';
import type { AppContext, AreaHandlers } from '../context';
import { printReport } from '../report';

const RECORDING_REPORT_MS = 500;

type Some<Name extends keyof Handlers<'runs'>> = Pick<Handlers<'runs'>, Name>;

function stateOf({ run }: Recording): RecordingState {
  return { runId: run.id, name: run.run.name, elapsedS: run.elapsedMs / 1000, rowCount: run.rowCount };
}

function recordingHandlers(context: AppContext): Some<'record' | 'stopRecording' | 'recording'> {
  let current: Recording | undefined;
  return {
    record(options) {
      if (current) throw new BenchlineError('in-use', 'A recording is running already. Stop that one first.');
      const recording = (current = startRecording(context.workbench.require(), context.store, options));
      const report = (): void => context.send('runs', 'recordingChanged', stateOf(recording));
      const timer = setInterval(report, RECORDING_REPORT_MS);
      report();
      void recording.done.then((outcome) => {
        clearInterval(timer);
        current = undefined;
        context.send('runs', 'recordingChanged', { ...stateOf(recording), outcome });
        if (outcome.status === 'failed')
          context.reportError(new BenchlineError('file-failed', outcome.message ?? ''));
      });
    },
    stopRecording: async () => void (await current?.stop()),
    recording: () => current && stateOf(current),
  };
}

function exportHandlers(context: AppContext): Some<'export' | 'cancelExport' | 'saveReport'> {
  let canceller = new AbortController();
  const askWhere = (id: number, title: string, kind: string, ending: string): Promise<string | undefined> => {
    const { name, startedAt, simulated } = context.store.get(id);
    return context.dialogs.save({
      title,
      filters: [{ name: kind, extensions: [ending] }],
      name: `${name} ${startedAt.slice(0, 10)} run ${id}${simulated ? ' (simulated)' : ''}.${ending}`,
    });
  };
  return {
    async saveReport({ id, html }) {
      const path = await askWhere(id, 'Save the report', 'PDF', 'pdf');
      if (path !== undefined) await writeWholeFile(path, await printReport(context.store.get(id), html));
      return path;
    },
    async export({ id, options, workbook }) {
      const path = await (workbook
        ? askWhere(id, 'Export a workbook', 'Excel workbook', 'xlsx')
        : askWhere(id, 'Export CSV', 'CSV', 'csv'));
      if (path === undefined) return undefined;
      const { signal } = (canceller = new AbortController());
      const onProgress = (fraction: number): void => context.send('runs', 'exportProgress', fraction);
      return exportRun(context.store, id, path, options, { signal, onProgress });
    },
    cancelExport: () => canceller.abort(),
  };
}

export const runsHandlers: AreaHandlers<'runs'> = (context) => {
  const { workbench } = context;
  const readers = new Map<string, AbortController>();
  const takeOver = (reader = 'chart'): AbortSignal => {
    const newest = new AbortController();
    readers.get(reader)?.abort();
    readers.set(reader, newest);
    return newest.signal;
  };
  context.onStore((store) => store.changed.on(() => context.send('runs', 'changed', undefined)));
  return {
    ...recordingHandlers(context),
    ...exportHandlers(context),
    list({ filter, count, chosenId }) {
      const runs = context.store.list(filter);
      const end = Math.max(count, runs.findIndex(({ id }) => id === chosenId) + 1);
      return { runs: runs.slice(0, end), total: runs.length };
    },
    get: (id) => context.store.get(id),
    rows: ({ id, first, count }) => context.store.rows(context.store.get(id), first, count),
    events: ({ id, first, count }) => context.store.events(context.store.get(id), first, count),
    cancelReport: () => void takeOver('report'),
    mainEvents: (id) => mainEvents(context.store, context.store.get(id)),
    checks: (id) => checkTable(context.store, context.store.get(id)),
    traces: ({ id, reader, ...request }) =>
      runTraces(context.store, context.store.get(id), request, takeOver(reader)),
    xy: ({ id, reader, ...request }) =>
      runXy(context.store, context.store.get(id), request, takeOver(reader)),
    plate: ({ id, channel, cycle }) => plateValues(context.store, context.store.get(id), channel, cycle),
    retag: ({ id, tags }) => context.store.retag(id, tags),
    delete: (id) => context.store.delete(id),
    differences(id) {
      const bench = workbench.require();
      const { config, simulated } = bench;
      return benchDifferences(context.store.get(id), { config, simulated, devices: bench.devices() });
    },
    restoreScaling: (id) => workbench.updateConfig((config) => withScalingOf(context.store.get(id), config)),
  };
};
