import { z } from 'zod';

/** A name that the user gave: any text on one line. */
export const nameSchema = z
  .string()
  .trim()
  .min(1, 'must not be empty')
  .max(100)
  .regex(/^\P{Cc}*$/u, 'must be on one line, without control characters');

export const addressSchema = z.number().int().min(0).max(255);
