import * as z from 'zod';
import { plateEditSchema } from '../analysis/edits';
import type { PlateState } from '../analysis/plate-state';
import type { PlateCurves, StoredPlate } from '../analysis/view';
import { answersSchema, type ImportPreview } from '../import-choices';
import { call, type AreaSpec } from './define';

const id = z.number().int().min(1);
const count = z.number().int().min(0);

const importSchema = z.strictObject({
  wanted: z.enum(['sample', 'plate-map', 'focus-map']),
  plate: z.object({ rows: count, columns: count }).optional(),
  frames: count.optional(),
  pasted: z.string().max(5_000_000).optional(),
  at: z.strictObject({ row: count, column: count }).optional(),
  answers: answersSchema.optional(),
});

export type ImportRequest = z.infer<typeof importSchema>;

export const analysisIpc = {
  calls: {
    /** Asks for a file, which the next call then reads. False on Cancel. */
    chooseImport: call(importSchema.shape.wanted).returns<boolean>(),
    /** Reads that file, or the pasted text. */
    previewImport: call(importSchema).returns<ImportPreview>(),
    clipboardText: call(z.void()).returns<string>(),

    setup: call(id).returns<PlateState>(),
    /** The same, with the results. */
    plate: call(id).returns<StoredPlate>(),
    curves: call(z.strictObject({ id, channel: z.string() })).returns<PlateCurves>(),
    edit: call(z.strictObject({ id, edits: z.array(plateEditSchema).max(100) })).returns(),
  },
  events: {},
} satisfies AreaSpec;
