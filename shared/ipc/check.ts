import * as z from 'zod';
import type { CheckState } from '../bench/check';
import { moduleSchema } from '../bench/io-config';
import { call, event, type AreaSpec } from './define';

const id = z.string().max(200);

export const checkIpc = {
  calls: {
    /** Takes up the last check if it was of this device, unless `afresh`. */
    open: call(
      z.strictObject({ place: moduleSchema.pick({ line: true, address: true }), afresh: z.boolean() }),
    ).returns(),
    run: call(id).returns(),
    answer: call(z.strictObject({ id, asExpected: z.boolean() })).returns(),
    skip: call(id).returns(),
    stop: call(z.void()).returns(),
    leave: call(z.void()).returns(),
    save: call(z.void()).returns<string | undefined>(),
  },
  events: {
    changed: event<CheckState>(),
  },
} satisfies AreaSpec;
