import * as z from 'zod';
import { isBitTable, modbusProfileSchema } from './modbus';
import { textProfileSchema } from './text';

/** Describes a device that has no driver of its own. It is data: nothing in it is run. */
export const profileSchema = z.discriminatedUnion('protocol', [modbusProfileSchema, textProfileSchema]);
export type Profile = z.infer<typeof profileSchema>;
export type ProfileInput = Profile['inputs'][number];
export type ProfileOutput = Profile['outputs'][number];

/** The kind of profile that a line of this protocol takes, if it takes any. */
export function profileKindOf(lineProtocol: string): Profile['protocol'] | undefined {
  if (lineProtocol === 'text') return 'text';
  return lineProtocol === 'modbus-rtu' || lineProtocol === 'modbus-tcp' ? 'modbus' : undefined;
}

export function inputKind(input: ProfileInput): 'analog' | 'digital' {
  return 'table' in input && (isBitTable(input.table) || input.bit !== undefined) ? 'digital' : 'analog';
}

export function outputKind(output: ProfileOutput): 'relay' | 'analog' {
  return ('table' in output ? output.table === 'coil' : !output.command) ? 'relay' : 'analog';
}
