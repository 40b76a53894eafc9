import * as z from 'zod';

/** Commands that bring an axis back after a fault. */
export const recoverySchema = z.enum(['enable-driver', 'activate']);

export type Recovery = z.infer<typeof recoverySchema>;

/** What a button beside a warning or a failure can do about it. */
export type Remedy = Recovery | 'renumber';

export const REMEDY_LABELS: Record<Remedy, string> = {
  'enable-driver': 'Enable the driver',
  activate: 'Activate',
  renumber: 'Renumber',
};
