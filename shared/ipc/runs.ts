import * as z from 'zod';
import type { XyData } from '../chart/xy';
import type { RunTraces } from '../runs/chart';
import type { BenchDifferences } from '../runs/differences';
import { exportOptionsSchema, type ExportResult } from '../runs/export-options';
import { recordingOptionsSchema, type RecordingState } from '../runs/recording';
import type { PlateValues, RunDetails, RunEvent, RunRow, RunSummary } from '../runs/records';
import type { ResultTable } from '../runs/results';
import { runTagsSchema } from '../runs/tags';
import { call, event, type AreaSpec } from './define';

const id = z.number().int().min(1);
const page = z.strictObject({ id, first: z.number().int().min(0), count: z.number().int().min(1).max(1000) });

const name = z.string().max(500);
/** Who reads the whole of a run. Only its newest call is answered: an earlier one that is still at work is aborted. */
const reader = z.enum(['chart', 'report']).optional();

const filter = z.strictObject({
  text: z.string().max(500).optional(),
  kind: z.enum(['log', 'scan', 'sequence']).optional(),
  from: z.string().max(20).optional(),
  to: z.string().max(20).optional(),
});

export const runsIpc = {
  calls: {
    /** The newest `count` that match, or as many as it takes to reach `chosenId`, and how many match in all. */
    list: call(z.strictObject({ filter, count: z.number().int().min(1), chosenId: id.optional() })).returns<{
      runs: RunSummary[];
      total: number;
    }>(),
    get: call(id).returns<RunDetails>(),
    rows: call(page).returns<RunRow[]>(),
    events: call(page).returns<RunEvent[]>(),
    mainEvents: call(id).returns<RunEvent[]>(),
    checks: call(id).returns<ResultTable>(),
    xy: call(z.strictObject({ id, reader, x: name, y: z.array(name).max(100) })).returns<XyData>(),
    traces: call(
      z.strictObject({
        id,
        reader,
        span: z.tuple([z.number(), z.number()]).readonly().optional(),
        lastMs: z.number().positive().optional(),
        columns: z.number().int().min(1).max(20_000),
      }),
    ).returns<RunTraces>(),
    plate: call(
      z.strictObject({ id, channel: z.string(), cycle: z.number().int().min(1) }),
    ).returns<PlateValues>(),
    retag: call(z.strictObject({ id, tags: runTagsSchema })).returns(),
    delete: call(id).returns(),
    /** Asks where to. Resolves with undefined on Cancel. */
    export: call(
      z.strictObject({ id, options: exportOptionsSchema, workbook: z.boolean().optional() }),
    ).returns<ExportResult | undefined>(),
    /** Asks where to, and prints the report's HTML as a PDF. Resolves with its path, or with undefined on Cancel. */
    saveReport: call(z.strictObject({ id, html: z.string().max(100_000_000) })).returns<string | undefined>(),
    cancelReport: call(z.void()).returns(),
    cancelExport: call(z.void()).returns(),
    differences: call(id).returns<BenchDifferences>(),
    restoreScaling: call(id).returns(),
    record: call(recordingOptionsSchema.extend(runTagsSchema.shape)).returns(),
    stopRecording: call(z.void()).returns(),
    recording: call(z.void()).returns<RecordingState | undefined>(),
  },
  events: {
    /** A run of this app began, ended, was edited or was deleted. */
    changed: event<undefined>(),
    /** From 0 to 1. */
    exportProgress: event<number>(),
    recordingChanged: event<RecordingState>(),
  },
} satisfies AreaSpec;
