import * as z from 'zod';
import { isBitTable, modbusProfileSchema } from './modbus';
import { textProfileSchema } from './text';

/** Describes a device that has no driver of its own. It is data: nothing in it is run. */
export const profileSchema = z.discriminatedUnion('protocol', [modbusProfileSchema, textProfileSchema]);
export type Profile = z.infer<typeof profileSchema>;
export type ProfileInput = Profile['inputs'][number];
export type ProfileOutput = Profile['outputs'][number];

export function inputKind(input: ProfileInput): 'analog' | 'digital' {
  return 'table' in input && (isBitTable(input.table) || input.bit !== undefined) ? 'digital' : 'analog';
}

export function outputKind(output: ProfileOutput): 'relay' | 'analog' {
  return ('table' in output ? output.table === 'coil' : !output.command) ? 'relay' : 'analog';
}
