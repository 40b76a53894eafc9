import * as z from 'zod';
import { profileSchema } from '../profiles/profile';
import { axisSchema, namedPositionSchema, productSchema } from './axis-config';
import { computedSchema } from './computed-config';
import { nameSchema } from './fields';
import { inputSchema, moduleSchema, outputSchema } from './io-config';
import { PROTOCOLS } from './protocols';

export const lineSchema = z.strictObject({
  name: nameSchema,
  endpoint: z.string().trim().min(1).max(300),
  protocol: z.enum(PROTOCOLS),
  baud: z.number().int().min(300).max(921600).optional(),
  /** Left out: 8 data bits, no parity, 1 stop bit and no flow control. */
  dataBits: z.literal([7, 8]).optional(),
  parity: z.enum(['none', 'even', 'odd']).optional(),
  stopBits: z.literal([1, 2]).optional(),
  flowControl: z.enum(['none', 'rts-cts', 'xon-xoff']).optional(),
  /** Raised unless false: some RS-485 converters draw their power from these pins. */
  dtr: z.boolean().optional(),
  rts: z.boolean().optional(),
  /** The wait for a reply, for devices or networks that are slower than the protocol's usual. */
  replyTimeoutMs: z.number().int().min(20).max(30_000).optional(),
  /** Finds the USB adapter again when the port's name has changed. */
  serialNumber: z.string().max(200).optional(),
});

const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(5000).default([]);

export const benchSchema = z.strictObject({
  format: z.literal('benchline-bench'),
  version: z.literal(1),
  name: nameSchema.default('My bench'),
  /** Its lines lead to a simulator, so its runs are marked as simulated. */
  simulated: z.boolean().optional(),
  lines: listOf(lineSchema),
  profiles: z.array(profileSchema).max(200).optional(),
  modules: listOf(moduleSchema),
  inputs: listOf(inputSchema),
  computed: z.array(computedSchema).max(200).optional(),
  outputs: listOf(outputSchema),
  axes: listOf(axisSchema),
  positions: listOf(namedPositionSchema),
  products: z.array(productSchema).max(20_000).optional(),
});

export type LineConfig = z.infer<typeof lineSchema>;
export type BenchConfig = z.infer<typeof benchSchema>;
