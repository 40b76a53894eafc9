import * as z from 'zod';
import { nameSchema } from '../bench/fields';

export const MOST_CHANNELS = 128;

export const channelsOf = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).max(MOST_CHANNELS).default([]);

/** value = gain × the device's number + offset. */
export const scaleFields = {
  gain: z
    .number()
    .refine((gain) => gain !== 0, 'must not be zero')
    .optional(),
  offset: z.number().optional(),
  unit: z.string().max(20).optional(),
};

export const rangeSchema = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'must have a low end and a higher high end');

export const profileFields = {
  name: nameSchema,
  /** How we know it: a manual, a driver, a dump, a try on the device. */
  source: z.string().max(500).optional(),
  /** How the device ships. Offered when a line is made for it, and named when it does not answer. */
  serial: z
    .strictObject({
      baud: z.number().int().min(300).max(921600).optional(),
      dataBits: z.literal([7, 8]).optional(),
      parity: z.enum(['none', 'even', 'odd']).optional(),
      stopBits: z.literal([1, 2]).optional(),
      flowControl: z.enum(['none', 'rts-cts', 'xon-xoff']).optional(),
    })
    .optional(),
  /** How often the device renews its values. A fresh reading waits this long first. */
  updateMs: z.number().min(0).max(60_000).optional(),
  /** The rest that the device needs between two requests. */
  pauseMs: z.number().min(0).max(5000).optional(),
};
