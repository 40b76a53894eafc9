import * as z from 'zod';

export const LONGEST_NAME = 100;

/** A name that the user gave: any text on one line. */
export const nameSchema = z
  .string()
  .trim()
  .min(1, 'must not be empty')
  .max(LONGEST_NAME)
  .regex(/^\P{Cc}*$/u, 'must be on one line, without control characters');

export const addressSchema = z.number().int().min(0).max(255);
