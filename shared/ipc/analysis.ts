import * as z from 'zod';
import { call, type AreaSpec } from './define';

export const analysisIpc = {
  calls: {
    /** Lets go of the file or text that was being imported. */
    endImport: call(z.void()).returns(),
  },
  events: {},
} satisfies AreaSpec;
