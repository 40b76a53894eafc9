import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { channelsOf, profileFields, rangeSchema, scaleFields } from './fields';

export const TABLES = ['holding', 'input', 'coil', 'discrete'] as const;
export type Table = (typeof TABLES)[number];

export const NUMBER_TYPES = ['int16', 'uint16', 'int32', 'uint32', 'float32', 'float64'] as const;
export type NumberType = (typeof NUMBER_TYPES)[number];

const REGISTERS_OF: Record<NumberType, number> = {
  int16: 1,
  uint16: 1,
  int32: 2,
  uint32: 2,
  float32: 2,
  float64: 4,
};

/** The address on the wire, from 0. */
const registerSchema = z.number().int().min(0).max(0xffff);

const numberFields = {
  /** int16 unless given. */
  type: z.enum(NUMBER_TYPES).optional(),
  /** High word first unless given. */
  wordOrder: z.enum(['high-first', 'low-first']).optional(),
  /** The two bytes of each register are the other way round. */
  swapBytes: z.boolean().optional(),
  ...scaleFields,
};

export const isBitTable = (table: Table): boolean => table === 'coil' || table === 'discrete';

/** How many registers or bits a channel takes. */
export function widthOf({ table, type = 'int16' }: { table: Table; type?: NumberType }): number {
  return isBitTable(table) ? 1 : REGISTERS_OF[type];
}

const fitsTable = (channel: { table: Table; register: number; type?: NumberType }): boolean =>
  channel.register + widthOf(channel) <= 0x10000;
const PAST_THE_END = 'runs past the last register, 65535';

const inputSchema = z
  .strictObject({
    label: nameSchema,
    table: z.enum(TABLES),
    register: registerSchema,
    ...numberFields,
    /** One bit of a register, from 0, read as off or on. */
    bit: z.number().int().min(0).max(15).optional(),
    /** Raw unsigned values that are no measurement, each with its reason. */
    missing: z.record(z.string().regex(/^\d{1,10}$/), nameSchema).optional(),
    /** A bit that is on while the value is no measurement. */
    fault: z
      .strictObject({ table: z.enum(['coil', 'discrete']), register: registerSchema, reason: nameSchema })
      .optional(),
  })
  .refine(fitsTable, PAST_THE_END);

const outputSchema = z
  .strictObject({
    label: nameSchema,
    table: z.enum(['holding', 'coil']),
    register: registerSchema,
    ...numberFields,
    /** What may be set, in `unit`. */
    range: rangeSchema.optional(),
    /** The table that it is read back from, where that is not the one that is written. */
    readTable: z.enum(['input', 'discrete']).optional(),
  })
  .refine(fitsTable, PAST_THE_END)
  .refine(
    ({ table, readTable = table }) => isBitTable(table) === isBitTable(readTable),
    'a coil is read back as "discrete", and a holding register as "input"',
  );

export const modbusProfileSchema = z.strictObject({
  ...profileFields,
  protocol: z.literal('modbus'),
  /** The model that the device must say it is, such as ADAM-4117. Only ADAM and M-7000 modules can be asked. */
  model: z.string().max(40).optional(),
  /** Whose range codes the device has. Each analog channel then takes its scaling and unit from the device. */
  ranges: z.enum(['adam', 'm-7000', 'waveshare']).optional(),
  /** The most registers that the device gives in one reply. */
  mostRegisters: z.number().int().min(1).max(125).optional(),
  /** `single` is functions 5 and 6, and `multiple` 15 and 16. Unless given, `single` for whatever fits. */
  writes: z.enum(['single', 'multiple']).optional(),
  inputs: channelsOf(inputSchema),
  outputs: channelsOf(outputSchema),
});

export type ModbusProfile = z.infer<typeof modbusProfileSchema>;
export type ModbusInput = z.infer<typeof inputSchema>;
export type ModbusOutput = z.infer<typeof outputSchema>;
