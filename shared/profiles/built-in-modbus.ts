import type { ModbusInput, ModbusOutput, ModbusProfile, Table } from './modbus';

const some = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

const analog = (count: number, table: Table, more?: (index: number) => Partial<ModbusInput>): ModbusInput[] =>
  some(count, (index) => ({ label: `Input ${index}`, table, register: index, ...more?.(index) }));

const digital = (count: number, table: Table): ModbusInput[] =>
  some(count, (index) => ({ label: `Digital input ${index}`, table, register: index }));

const coils = (count: number, word: string, first = 0): ModbusOutput[] =>
  some(count, (index) => ({ label: `${word} ${index}`, table: 'coil', register: first + index }));

const analogOutputs = (count: number): ModbusOutput[] =>
  some(count, (index) => ({ label: `Output ${index}`, table: 'holding', register: index }));

type Parts = Partial<ModbusProfile>;

const profile = (name: string, source: string, parts: Parts): ModbusProfile => ({
  name,
  protocol: 'modbus',
  source,
  serial: { baud: 9600 },
  inputs: [],
  outputs: [],
  ...parts,
});

/** Ten conversions a second, shared by eight channels, and one that may be under way. */
const adamScanned = (inputs: ModbusInput[]): Parts => ({ ranges: 'adam', inputs, updateMs: 900 });

/** The M-7019R makes only eight a second, and a Z model has ten channels but gives the same name. */
const icpScanned = (inputs: ModbusInput[]): Parts => ({ ranges: 'm-7000', inputs, updateMs: 1125 });

const burnOut = (index: number): Partial<ModbusInput> => ({
  fault: { table: 'coil', register: 200 + index, reason: 'open sensor' },
});
const outOfRange = (index: number): Partial<ModbusInput> => ({
  fault: { table: 'discrete', register: 128 + index, reason: 'open sensor or out of range' },
});

const DUMPS = "From the maker's manual, and others' register dumps of a real module.";
const MAP = "From a third party's register map, copied from the manual.";
const MAP_INFERRED = `${MAP} The scaling is inferred from the ADAM-4117: check one known value.`;
const MANUAL = "From the maker's manual.";

const adam = (model: string, source: string, parts: Parts): ModbusProfile =>
  profile(`ADAM-${model}`, source, { model: `ADAM-${model.slice(0, 4)}`, ...parts });
const icp = (model: string, parts: Parts): ModbusProfile =>
  profile(`M-${model}`, MANUAL, { model: `M-${model.slice(0, 4)}`, ...parts });

const DTB_ERRORS = {
  0x8002: 'the controller is starting',
  0x8003: 'no sensor',
  0x8004: 'input error',
  0x8006: 'converter error',
  0x8007: 'memory error',
};

export const MODBUS_PROFILES: readonly ModbusProfile[] = [
  adam('4117', DUMPS, adamScanned(analog(8, 'holding'))),
  adam('4118', `${DUMPS} The open-sensor bits are unconfirmed.`, adamScanned(analog(8, 'holding', burnOut))),
  adam('4017+', MAP_INFERRED, adamScanned(analog(8, 'holding'))),
  adam('4018+', MAP_INFERRED, adamScanned(analog(8, 'holding', burnOut))),
  adam('4024', `${MANUAL} The scaling is that of the ADAM-4021: check one output with a meter.`, {
    ranges: 'adam',
    inputs: digital(4, 'coil'),
    outputs: analogOutputs(4),
  }),
  adam('4055', MAP, { inputs: digital(8, 'coil'), outputs: coils(8, 'Output', 16) }),
  adam('4068', MAP, { outputs: coils(8, 'Relay', 16) }),
  adam('4069', MAP, { outputs: coils(8, 'Relay', 16) }),
  adam('4150', "From two third parties' drivers.", {
    inputs: digital(7, 'coil'),
    outputs: coils(8, 'Output', 16),
  }),
  icp('7017', icpScanned(analog(8, 'input'))),
  icp('7018', icpScanned(analog(8, 'input'))),
  icp('7019', icpScanned(analog(8, 'input', outOfRange))),
  icp('7017Z', icpScanned(analog(10, 'input'))),
  icp('7018Z', icpScanned(analog(10, 'input'))),
  icp('7019Z', icpScanned(analog(10, 'input', outOfRange))),
  icp('7024', { ranges: 'm-7000', outputs: analogOutputs(4) }),
  icp('7041', { inputs: digital(14, 'discrete') }),
  icp('7051', { inputs: digital(16, 'discrete') }),
  icp('7052', { inputs: digital(8, 'discrete') }),
  icp('7053', { inputs: digital(16, 'discrete') }),
  icp('7055', { inputs: digital(8, 'discrete'), outputs: coils(8, 'Output') }),
  icp('7060', { inputs: digital(4, 'discrete'), outputs: coils(4, 'Relay') }),
  icp('7065', { inputs: digital(4, 'discrete'), outputs: coils(5, 'Relay') }),
  icp('7067', { outputs: coils(7, 'Relay') }),
  profile(
    'Waveshare Modbus RTU Relay',
    "From the maker's wiki and a third party's driver. For boards made since September 2021.",
    { outputs: coils(8, 'Relay').map((relay, index) => ({ ...relay, label: `Relay CH${index + 1}` })) },
  ),
  profile(
    'Waveshare Modbus RTU Analog Input 8CH',
    "From the maker's wiki and a third party's driver. The scaling of the (B) version is unconfirmed: check one known value.",
    { ranges: 'waveshare', inputs: analog(8, 'input', (index) => ({ label: `Input AI${index + 1}` })) },
  ),
  profile(
    'Delta DTB',
    `${MANUAL} Set the controller to RTU, 8 data bits and °C, and allow writing by communication.`,
    {
      serial: { baud: 9600, parity: 'even' },
      mostRegisters: 8,
      updateMs: 400,
      inputs: [
        {
          label: 'Process value',
          table: 'holding',
          register: 0x1000,
          gain: 0.1,
          unit: '°C',
          missing: DTB_ERRORS,
        },
      ],
      outputs: [
        { label: 'Run', table: 'coil', register: 0x0814, readTable: 'discrete' },
        {
          label: 'Set point',
          table: 'holding',
          register: 0x1001,
          gain: 0.1,
          unit: '°C',
          range: [-200, 1800],
        },
      ],
    },
  ),
];
