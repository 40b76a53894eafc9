import * as z from 'zod';
import { addressSchema } from '../bench/fields';
import { profileSchema } from './profile';
import type { Measured } from './scale';

export const previewRequestSchema = z.strictObject({
  address: addressSchema,
  profile: profileSchema,
  list: z.enum(['inputs', 'outputs']),
  channel: z.number().int().min(0),
});
export type PreviewRequest = z.infer<typeof previewRequestSchema>;

/** What the device says for one channel now. */
export interface Preview {
  /** The registers in hex, or the line of text. */
  raw: string;
  result: Measured;
  unit?: string;
}
