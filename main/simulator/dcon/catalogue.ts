/** The simulator's own tables, kept apart from the driver's so that a mistake in one shows against the other. */

export type Maker = 'adam' | 'icp' | 'nudam';

export const makerOf = (model: string): Maker =>
  model[0] === '4' ? 'adam' : model[0] === '6' ? 'nudam' : 'icp';

const from = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, n) => first + n);

const VOLTS = from(0x08, 0x0d);
const SMALL = from(0x00, 0x06);
const ADAM_TC = [...SMALL, ...from(0x0e, 0x14)];
const ICP_TC = [...SMALL, ...from(0x0e, 0x19)];
const NUDAM_TC = [...SMALL, ...from(0x0e, 0x16)];
const ICP_RTD = [...from(0x20, 0x2f), ...from(0x80, 0x83)];

export interface InputTraits {
  channels: number;
  /** The first is the factory setting. */
  codes: number[];
  perChannel?: true;
  engineeringOnly?: true;
  /** Reports open sensors on `$AAB`. */
  diagnoses?: true;
  conversionsPerS?: number;
}

export const INPUT_MODULES = new Map<string, InputTraits>([
  ['4011', { channels: 1, codes: ADAM_TC, diagnoses: true }],
  ['4012', { channels: 1, codes: VOLTS }],
  ['4013', { channels: 1, codes: from(0x20, 0x29) }],
  [
    '4015',
    {
      channels: 6,
      codes: [...from(0x20, 0x2d), ...from(0x30, 0x34)],
      perChannel: true,
      engineeringOnly: true,
      diagnoses: true,
    },
  ],
  ['4017', { channels: 8, codes: VOLTS, engineeringOnly: true }],
  ['4017+', { channels: 8, codes: [...VOLTS, 0x07], perChannel: true, engineeringOnly: true }],
  ['4117', { channels: 8, codes: [...VOLTS, 0x07, 0x15, ...from(0x48, 0x4d), 0x55], perChannel: true }],
  ['4018', { channels: 8, codes: ADAM_TC, engineeringOnly: true }],
  ['4018+', { channels: 8, codes: [...from(0x0e, 0x14), 0x06, 0x07], perChannel: true, diagnoses: true }],
  ['4118', { channels: 8, codes: [...ADAM_TC, 0x07, 0x18, ...from(0x40, 0x46)], perChannel: true }],
  ['4019', { channels: 8, codes: [...VOLTS, ...ADAM_TC], perChannel: true, engineeringOnly: true }],
  [
    '4019+',
    {
      channels: 8,
      codes: [...VOLTS, ...ADAM_TC, 0x07],
      perChannel: true,
      engineeringOnly: true,
      diagnoses: true,
    },
  ],
  ['7011', { channels: 1, codes: ICP_TC, diagnoses: true }],
  ['7012', { channels: 1, codes: VOLTS }],
  ['7013', { channels: 1, codes: ICP_RTD }],
  ['7015', { channels: 6, codes: ICP_RTD, perChannel: true, diagnoses: true, conversionsPerS: 12 }],
  ['7033', { channels: 3, codes: ICP_RTD, conversionsPerS: 15 }],
  ['7017', { channels: 8, codes: [...VOLTS, 0x07] }],
  ['7017Z', { channels: 10, codes: [...VOLTS, 0x07, 0x1a], perChannel: true }],
  ['7018', { channels: 8, codes: ICP_TC }],
  ['7018Z', { channels: 10, codes: [...ICP_TC, 0x07, 0x1a], perChannel: true }],
  ['7019', { channels: 8, codes: [...VOLTS, ...ICP_TC, 0x07, 0x1a], perChannel: true, conversionsPerS: 8 }],
  ['7019Z', { channels: 10, codes: [...VOLTS, ...ICP_TC, 0x07, 0x1a], perChannel: true }],
  ['6011', { channels: 1, codes: NUDAM_TC }],
  ['6012', { channels: 1, codes: VOLTS }],
  ['6013', { channels: 3, codes: from(0x20, 0x2a) }],
  ['6017', { channels: 8, codes: VOLTS, engineeringOnly: true }],
  ['6018', { channels: 8, codes: NUDAM_TC, engineeringOnly: true, diagnoses: true }],
]);

/** The six digits of `$AA6`, with I for inputs and O for outputs, then how many there are of each. */
export type DigitalTraits = [
  layout: 'OOII00' | 'II0000' | 'IIII00' | 'OO0000' | 'OOOO00',
  inputs: number,
  outputs: number,
];

// prettier-ignore
export const DIGITAL_MODULES = new Map<string, DigitalTraits>([
  ['4050', ['OOII00', 7, 8]], ['4150', ['OOII00', 7, 8]], ['4055', ['OOII00', 8, 8]],
  ['4051', ['IIII00', 16, 0]], ['4052', ['II0000', 8, 0]], ['4053', ['IIII00', 16, 0]], ['4056S', ['OOOO00', 0, 12]],
  ['4060', ['OO0000', 0, 4]], ['4068', ['OO0000', 0, 8]], ['4069', ['OO0000', 0, 8]], ['4168', ['OO0000', 0, 8]],
  ['7041', ['IIII00', 14, 0]], ['7051', ['IIII00', 16, 0]], ['7052', ['II0000', 8, 0]], ['7053', ['IIII00', 16, 0]],
  ['7042', ['OOOO00', 0, 13]], ['7043', ['OOOO00', 0, 16]], ['7045', ['OOOO00', 0, 16]],
  ['7044', ['OOII00', 4, 8]], ['7050', ['OOII00', 7, 8]],
  ['7060', ['OOII00', 4, 4]], ['7063', ['OOII00', 8, 3]], ['7065', ['OOII00', 4, 5]], ['9060', ['OOII00', 4, 4]],
  ['7066', ['OO0000', 0, 7]], ['7067', ['OO0000', 0, 7]], ['7068', ['OO0000', 0, 8]], ['7069', ['OO0000', 0, 8]],
  ['7055', ['OOII00', 8, 8]], ['7058', ['II0000', 8, 0]], ['7059', ['II0000', 8, 0]], ['7061', ['OOOO00', 0, 12]],
  ['6050', ['OOII00', 7, 8]], ['6060', ['OOII00', 4, 4]], ['6056', ['OOOO00', 0, 15]], ['6063', ['OO0000', 0, 8]],
  ['6052', ['II0000', 8, 0]], ['6053', ['IIII00', 16, 0]], ['6054', ['IIII00', 15, 0]],
]);

export interface OutputTraits {
  /** How commands name each channel. */
  names: string[];
  signed: boolean;
  /** The first is the factory setting. */
  spans: Map<number, [low: number, high: number]>;
}

const spans = (...more: [number, [number, number]][]): OutputTraits['spans'] =>
  new Map([[0x32, [0, 10]], [0x30, [0, 20]], [0x31, [4, 20]], ...more]);

const ICP_FOUR_OUTPUTS: OutputTraits = {
  names: ['0', '1', '2', '3'],
  signed: true,
  spans: spans([0x33, [-10, 10]], [0x34, [0, 5]], [0x35, [-5, 5]]),
};

export const OUTPUT_MODULES = new Map<string, OutputTraits>([
  ['4021', { names: [''], signed: false, spans: spans() }],
  ['4024', { names: ['C0', 'C1', 'C2', 'C3'], signed: true, spans: spans([0x32, [-10, 10]]) }],
  ['7021', { names: [''], signed: false, spans: spans() }],
  ['7022', { names: ['0', '1'], signed: false, spans: spans([0x34, [0, 5]]) }],
  ['7024', ICP_FOUR_OUTPUTS],
  ['7024U', ICP_FOUR_OUTPUTS],
  ['6021', { names: [''], signed: false, spans: spans() }],
  ['6024', { names: ['A', 'B', 'C', 'D'], signed: true, spans: new Map([[0x33, [-10, 10]]]) }],
]);
