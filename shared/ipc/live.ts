import * as z from 'zod';
import type { ActiveAlarm } from '../bench/alarm-state';
import { nameSchema } from '../bench/fields';
import { outputValueSchema } from '../bench/io-config';
import type { LiveState, LiveView, LiveXy } from '../bench/live-state';
import { call, event, type AreaSpec } from './define';

const spanSchema = z.tuple([z.number(), z.number()]).readonly();
const shown = z.union([spanSchema, z.number().positive()]);

export const liveIpc = {
  calls: {
    state: call(z.void()).returns<LiveState>(),
    view: call(
      z.strictObject({
        shown,
        columns: z.int().min(1).max(10_000),
      }),
    ).returns<LiveView>(),
    xy: call(z.strictObject({ shown, x: nameSchema, y: z.array(nameSchema).max(100) })).returns<LiveXy>(),
    setOutput: call(z.strictObject({ name: nameSchema, value: outputValueSchema })).returns(),
    addNote: call(z.string().trim().min(1).max(2000)).returns(),
    alarms: call(z.void()).returns<ActiveAlarm[]>(),
  },
  events: {
    alarmsChanged: event<ActiveAlarm[]>(),
  },
} satisfies AreaSpec;
