import * as z from 'zod';
import { axisSchema, namedPositionSchema, productSchema } from './axis-config';
import { nameSchema } from './fields';
import { inputSchema, moduleSchema, outputSchema } from './io-config';
import { PROTOCOLS } from './protocols';

export const lineSchema = z.strictObject({
  name: nameSchema,
  endpoint: z.string().trim().min(1).max(300),
  protocol: z.enum(PROTOCOLS),
  baud: z.number().int().min(300).max(921600).optional(),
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
  modules: listOf(moduleSchema),
  inputs: listOf(inputSchema),
  outputs: listOf(outputSchema),
  axes: listOf(axisSchema),
  positions: listOf(namedPositionSchema),
  products: z.array(productSchema).max(20_000).optional(),
});

export type LineConfig = z.infer<typeof lineSchema>;
export type BenchConfig = z.infer<typeof benchSchema>;
