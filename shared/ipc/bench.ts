import * as z from 'zod';
import type { Renames } from '../bench/renames';
import type { StopReport, WorkbenchState } from '../bench/state';
import { call, event, type AreaSpec } from './define';

export const benchIpc = {
  calls: {
    state: call(z.void()).returns<WorkbenchState>(),
    openDemo: call(z.void()).returns(),
    openNew: call(z.void()).returns(),
    /** Asks for the file. */
    open: call(z.void()).returns(),
    /** By its place in the state's `recent`, since the window never sends a path. */
    openRecent: call(z.number().int().min(0)).returns(),
    saveAs: call(z.void()).returns(),
    /** Resolves with what could not be reached. */
    stopAll: call(z.void()).returns<string[]>(),
  },
  events: {
    changed: event<WorkbenchState>(),
    renamed: event<Renames>(),
    stopped: event<StopReport>(),
  },
} satisfies AreaSpec;
