import * as z from 'zod';
import type { Reading } from '../bench/io-state';
import { runTagsSchema } from '../runs/tags';
import type { Equipment } from '../sequence/equipment';
import type { Sequence } from '../sequence/sequence';
import type { SequenceState, StepProblem } from '../sequence/state';
import { call, event, type AreaSpec } from './define';

/** Main reads it with `parseSequence`, as it does a file, which bounds its depth before descending into it. */
const sequence = z.unknown();

export interface SequenceProgress extends SequenceState {
  runId: number;
  /** It runs on the simulated twin, not on the bench itself. */
  onTwin: boolean;
}

export const sequencesIpc = {
  calls: {
    check: call(sequence).returns<{
      equipment: Equipment;
      problems: StepProblem[];
    }>(),
    /** What these inputs read now, for a formula that is being written. */
    read: call(z.array(z.string()).max(256)).returns<Reading[]>(),
    open: call(z.void()).returns<Sequence | undefined>(),
    /** Resolves with the path, or undefined on Cancel. */
    save: call(sequence).returns<string | undefined>(),
    start: call(
      z.strictObject({ sequence, tags: runTagsSchema, paused: z.boolean(), onTwin: z.boolean() }),
    ).returns(),
    /** What is running, for a window that has just loaded. */
    current: call(z.void()).returns<{ sequence: Sequence; progress: SequenceProgress } | undefined>(),
    pause: call(z.void()).returns(),
    resume: call(z.strictObject({ home: z.boolean() })).returns(),
    step: call(z.void()).returns(),
    makeSafe: call(z.void()).returns(),
    answer: call(z.strictObject({ text: z.string().max(2000), id: z.number() })).returns(),
    finishParts: call(z.void()).returns(),
    abort: call(z.void()).returns(),
  },
  events: {
    progress: event<SequenceProgress>(),
  },
} satisfies AreaSpec;
