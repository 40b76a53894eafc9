import * as R from './ranges';
import type { Family, RangeSpec } from './ranges';

interface Common {
  /** The model number with its suffix, as the bench file names it. */
  name: string;
  label: string;
  family: Family;
  inputs: number;
  outputs: number;
  description: string;
  /** @internal The type code that `%` must carry, whatever the module reports. */
  fixedTypeCode?: number;
}

export interface AnalogInputModel extends Common {
  kind: 'analog-input';
  ranges: readonly RangeSpec[];
  /** @internal Whether each channel has its own range. With 'perhaps', the module is asked. */
  perChannel?: boolean | 'perhaps';
  /** @internal Has no percent or hex format. */
  engineeringOnly?: boolean;
  /** Shared among the enabled channels. */
  conversionHz: number;
  /** @internal The command that reports open sensors, after `$AA`. */
  openCheck?: 'B' | 'BA';
  /** @internal Has twice as many inputs when wired single-ended. */
  singleEnded?: boolean;
}

export interface DigitalModel extends Common {
  kind: 'digital';
  /** @internal */
  noWatchdog?: boolean;
  /** @internal A write names an output by its byte, L or H, and its bit. */
  lettersBytes?: boolean;
}

export interface AnalogOutputModel extends Common {
  kind: 'analog-output';
  ranges: readonly RangeSpec[];
  /** @internal Named after the model that defines the commands. */
  dialect: '4021' | '4024' | '7022' | '7024' | '7024U' | '6024';
}

export type ModelSpec = AnalogInputModel | DigitalModel | AnalogOutputModel;

function named(name: string): Pick<Common, 'name' | 'label' | 'family'> {
  if (name.startsWith('4')) return { name, label: `ADAM-${name}`, family: 'adam' };
  if (name.startsWith('6')) return { name, label: `ND-${name}`, family: 'nudam' };
  return { name, label: `${name.startsWith('9') ? 'EX' : 'I'}-${name}`, family: 'icp' };
}

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

function input(
  name: string,
  inputs: number,
  what: string,
  ranges: RangeSpec[],
  more: Partial<AnalogInputModel> = {},
): AnalogInputModel {
  const description = counted(inputs, `${what} input`);
  return {
    ...named(name),
    kind: 'analog-input',
    inputs,
    outputs: 0,
    description,
    ranges,
    conversionHz: 10,
    ...more,
  };
}

function digital(name: string, inputs: number, outputs: number, what = 'digital output'): DigitalModel {
  const parts = [outputs > 0 && counted(outputs, what), inputs > 0 && counted(inputs, 'digital input')];
  return { ...named(name), kind: 'digital', inputs, outputs, description: parts.filter(Boolean).join(', ') };
}

function output(
  name: string,
  outputs: number,
  dialect: AnalogOutputModel['dialect'],
  ranges: RangeSpec[],
): AnalogOutputModel {
  const description = counted(outputs, 'analog output');
  return { ...named(name), kind: 'analog-output', inputs: 0, outputs, description, dialect, ranges };
}

const ADAM_TC = [...R.MILLIVOLTS, ...R.ADAM_THERMOCOUPLES];
const ADAM_4018_PLUS = [
  ...R.ADAM_THERMOCOUPLES,
  ...R.MILLIVOLTS.filter(({ unit }) => unit === 'mA'),
  R.ADAM_LOOP,
];
const ICP_TC = [...R.MILLIVOLTS, ...R.ICP_THERMOCOUPLES];
const NUDAM_TC = [...R.MILLIVOLTS, ...R.NUDAM_THERMOCOUPLES];
const TYPE_ZERO = { fixedTypeCode: 0x00 };
const ADAM_PLUS = { perChannel: true, engineeringOnly: true };

/** Supporting another model takes one row here. */
// prettier-ignore
export const MODELS: readonly ModelSpec[] = [
  input('4011', 1, 'thermocouple', ADAM_TC, { openCheck: 'B' }),
  input('4012', 1, 'voltage', R.VOLTS),
  input('4013', 1, 'RTD', R.ADAM_4013_RTDS),
  input('4015', 6, 'RTD', R.ADAM_4015_RTDS, { ...ADAM_PLUS, ...TYPE_ZERO, openCheck: 'B' }),
  input('4017', 8, 'voltage', R.VOLTS, { engineeringOnly: true }),
  input('4017+', 8, 'voltage', [...R.VOLTS, R.ADAM_LOOP], ADAM_PLUS),
  input('4117', 8, 'voltage', [...R.VOLTS, R.ADAM_LOOP, ...R.ADAM_4117_EXTRAS], { ...TYPE_ZERO, perChannel: true }),
  input('4018', 8, 'thermocouple', ADAM_TC, { engineeringOnly: true }),
  input('4018+', 8, 'thermocouple', ADAM_4018_PLUS, { perChannel: 'perhaps', openCheck: 'B' }),
  input('4118', 8, 'thermocouple', [...ADAM_TC, R.ADAM_LOOP, ...R.ADAM_4118_EXTRAS], { ...TYPE_ZERO, perChannel: true }),
  input('4019', 8, 'universal', [...ADAM_TC, ...R.VOLTS], { ...ADAM_PLUS, ...TYPE_ZERO }),
  input('4019+', 8, 'universal', [...ADAM_TC, ...R.VOLTS, R.ADAM_LOOP], { ...ADAM_PLUS, ...TYPE_ZERO, openCheck: 'B' }),
  output('4021', 1, '4021', R.BASIC_OUTPUTS),
  { ...output('4024', 4, '4024', R.ADAM_4024_OUTPUTS), ...TYPE_ZERO },
  { ...digital('4050', 7, 8), noWatchdog: true },
  digital('4150', 7, 8),
  digital('4051', 16, 0),
  digital('4052', 8, 0),
  digital('4053', 16, 0),
  digital('4055', 8, 8),
  digital('4056S', 0, 12),
  digital('4060', 0, 4, 'relay'),
  digital('4068', 0, 8, 'relay'),
  digital('4069', 0, 8, 'relay'),
  digital('4168', 0, 8, 'relay'),

  input('7011', 1, 'thermocouple', ICP_TC, { openCheck: 'B' }),
  input('7012', 1, 'voltage', R.VOLTS),
  input('7013', 1, 'RTD', R.ICP_RTDS),
  input('7015', 6, 'RTD', R.ICP_RTDS, { perChannel: true, openCheck: 'B', conversionHz: 12 }),
  input('7033', 3, 'RTD', R.ICP_RTDS),
  input('7017', 8, 'voltage', [...R.VOLTS, R.ICP_LOOP]),
  input('7017Z', 10, 'voltage', [...R.VOLTS, ...R.ICP_LOOPS], { perChannel: true, singleEnded: true }),
  input('7018', 8, 'thermocouple', ICP_TC),
  input('7018Z', 10, 'thermocouple', [...ICP_TC, ...R.ICP_LOOPS], { perChannel: 'perhaps' }),
  input('7019', 8, 'universal', [...ICP_TC, ...R.VOLTS, ...R.ICP_LOOPS], { perChannel: 'perhaps', conversionHz: 8 }),
  input('7019Z', 10, 'universal', [...ICP_TC, ...R.VOLTS, ...R.ICP_LOOPS], { perChannel: true, label: 'M-7019Z' }),
  output('7021', 1, '4021', R.BASIC_OUTPUTS),
  output('7022', 2, '7022', [...R.BASIC_OUTPUTS, R.FIVE_VOLT_OUTPUT]),
  output('7024', 4, '7024', R.ICP_7024_OUTPUTS),
  { ...output('7024U', 4, '7024U', R.ICP_7024_OUTPUTS), ...TYPE_ZERO, label: 'M-7024U' },
  digital('7041', 14, 0),
  digital('7042', 0, 13),
  digital('7043', 0, 16),
  digital('7044', 4, 8),
  digital('7045', 0, 16),
  digital('7050', 7, 8),
  digital('7051', 16, 0),
  digital('7052', 8, 0),
  digital('7053', 16, 0),
  // The manuals do not say which byte holds the channels of the 7055, 7058, 7059, 7061, 7068 and 7069, so the family's is taken.
  digital('7055', 8, 8),
  digital('7058', 8, 0),
  digital('7059', 8, 0),
  digital('7060', 4, 4, 'relay'),
  digital('7061', 0, 12, 'relay'),
  digital('7063', 8, 3, 'relay'),
  digital('7065', 4, 5, 'relay'),
  digital('7066', 0, 7, 'relay'),
  digital('7067', 0, 7, 'relay'),
  digital('7068', 0, 8, 'relay'),
  digital('7069', 0, 8, 'relay'),
  digital('9060', 4, 4, 'relay'),

  input('6011', 1, 'thermocouple', NUDAM_TC),
  input('6012', 1, 'voltage', R.VOLTS),
  input('6013', 3, 'RTD', R.NUDAM_RTDS),
  input('6017', 8, 'voltage', R.VOLTS, { engineeringOnly: true }),
  input('6018', 8, 'thermocouple', NUDAM_TC, { engineeringOnly: true, openCheck: 'BA' }),
  output('6021', 1, '4021', R.BASIC_OUTPUTS),
  output('6024', 4, '6024', [R.BIPOLAR_OUTPUT]),
  // Unconfirmed: the inputs of the 6050, 6052, 6054 and 6060, the 6060's relays, and the 6056's L for outputs 0 to 7.
  digital('6050', 7, 8),
  digital('6052', 8, 0),
  digital('6053', 16, 0),
  digital('6054', 15, 0),
  { ...digital('6056', 0, 15), lettersBytes: true },
  digital('6060', 4, 4, 'relay'),
  digital('6063', 0, 8, 'relay'),
];

/** Takes a name as a module reports it. A suffix without a row of its own (7017F, 7060D) has the plain model's I/O. */
export function findModel(reported: string): ModelSpec | undefined {
  const name = reported
    .trim()
    .toUpperCase()
    .replace(/^(4\d{3})P$/, '$1+');
  return MODELS.filter(
    (model) => name.startsWith(model.name) && !/^\d/.test(name.slice(model.name.length)),
  ).sort((a, b) => b.name.length - a.name.length)[0];
}

/** An ICP module can be given any name, another model's too. Its type code then gives it away. */
export function recognise(reported: string, typeCode: number): ModelSpec | undefined {
  const model = findModel(reported);
  const kind = typeCode === 0x40 ? 'digital' : typeCode >> 4 === 3 ? 'analog-output' : 'analog-input';
  const fits = model?.kind === kind || model?.fixedTypeCode === typeCode;
  return model?.family === 'icp' && !fits ? undefined : model;
}

export function findRange(model: AnalogInputModel | AnalogOutputModel, code: number): RangeSpec | undefined {
  const others = model.kind === 'analog-input' ? R.FAMILY_INPUT_RANGES[model.family] : [];
  return [...model.ranges, ...others].find((range) => range.code === code);
}
