import * as z from 'zod';
import { addressSchema } from '../bench/fields';
import { moduleSchema } from '../bench/io-config';
import { DATA_FORMATS } from '../dcon/settings';
import type { ModuleSheet } from '../dcon/sheet';
import { call, type AreaSpec } from './define';

const place = moduleSchema.pick({ line: true, address: true });

const settings = z.strictObject({
  address: addressSchema,
  baud: z.number().int().optional(),
  checksum: z.boolean(),
  format: z.enum(DATA_FORMATS).optional(),
  rangeCodes: z.array(z.number().int().min(0).max(255)).max(32).optional(),
  enabled: z.array(z.boolean()).max(32).optional(),
});

export const modulesIpc = {
  calls: {
    sheet: call(place).returns<ModuleSheet>(),
    /** Gives what the user has still to do, or should know. */
    apply: call(z.strictObject({ place, settings })).returns<string[]>(),
    remember: call(
      z.strictObject({ place, change: moduleSchema.pick({ model: true, pollHz: true, conversionHz: true }) }),
    ).returns(),
    setWatchdog: call(z.strictObject({ place, timeoutS: moduleSchema.shape.watchdogS })).returns(),
    clearTrip: call(place).returns(),
  },
  events: {},
} satisfies AreaSpec;
