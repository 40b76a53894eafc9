import type { TextInput, TextOutput, TextProfile } from './text';

const profile = (name: string, source: string, parts: Partial<TextProfile>): TextProfile => ({
  name,
  protocol: 'text',
  source,
  serial: { baud: 9600 },
  inputs: [],
  outputs: [],
  ...parts,
});

/** READ? gives whatever the front panel is set to, so each channel holds only under its own function. */
const METER_INPUTS = (
  [
    ['DC voltage', 'V', 'VOLT', 'VOLT:DC'],
    ['AC voltage', 'V', 'VOLT:AC'],
    ['DC current', 'A', 'CURR', 'CURR:DC'],
    ['AC current', 'A', 'CURR:AC'],
    ['Resistance', 'Ω', 'RES', 'FRES'],
    ['Frequency', 'Hz', 'FREQ'],
  ] as const
).map(([label, unit, ...replies]): TextInput => ({
  label,
  query: 'READ?',
  unit,
  when: { query: 'FUNC?', replies },
}));

const level = (label: string, word: string, unit: string, highest: number): TextOutput => ({
  label,
  command: `${word} {value}`,
  query: `${word}?`,
  decimals: 3,
  unit,
  range: [0, highest],
});

const mass = (query: string): TextInput[] => [{ label: 'Mass', query, unit: 'g', replyUnit: 'g' }];

const ARDUINO = "From Arduino's description of its serial plotter.";

export const TEXT_PROFILES: readonly TextProfile[] = [
  profile('SCPI meter (34401A)', "From the HP 34401A's manual and PyMeasure's driver.", {
    serial: { baud: 9600, stopBits: 2 },
    lineEnd: '\n',
    start: ['SYST:REM'],
    end: ['SYST:LOC'],
    timeoutMs: 3000,
    inputs: METER_INPUTS,
  }),
  profile(
    'SCPI meter (Keithley 2000)',
    "From the Keithley 2000's manual. The start and end commands are unconfirmed.",
    {
      serial: { baud: 4800 },
      lineEnd: '\r',
      start: [':INIT:CONT OFF'],
      end: [':INIT:CONT ON'],
      timeoutMs: 3000,
      inputs: METER_INPUTS,
    },
  ),
  profile(
    'SCPI supply',
    "From sigrok's driver for Rigol supplies. For a supply with one output: copy it and enter your supply's own limits.",
    {
      lineEnd: '\n',
      inputs: [
        { label: 'Voltage', query: ':MEAS:VOLT?', unit: 'V' },
        { label: 'Current', query: ':MEAS:CURR?', unit: 'A' },
      ],
      outputs: [
        { label: 'Output', on: ':OUTP ON', off: ':OUTP OFF', query: ':OUTP?' },
        level('Set voltage', ':SOUR:VOLT', 'V', 60),
        level('Current limit', ':SOUR:CURR', 'A', 10),
      ],
    },
  ),
  profile(
    'Mettler Toledo balance (MT-SICS)',
    "From the maker's operating instructions and two third parties' drivers.",
    {
      inputs: mass('SI'),
    },
  ),
  profile('Sartorius balance (SBI)', "From the maker's CP manual and a third party's driver.", {
    serial: { baud: 1200, dataBits: 7, parity: 'odd', flowControl: 'rts-cts' },
    // As shipped, it answers only once the pan is at rest.
    timeoutMs: 5000,
    inputs: mass('\x1bP'),
  }),
  profile(
    'Ohaus balance',
    "From the maker's RS232 manual, for Navigator and Courier. A Scout Pro wants P in place of IP.",
    {
      inputs: mass('IP'),
    },
  ),
  profile('Arduino-style lines', `${ARDUINO} Numbers parted by commas, tabs or spaces.`, {
    lineEnd: '\n',
    inputs: Array.from({ length: 8 }, (_, index) => ({ label: `Number ${index + 1}`, number: index + 1 })),
  }),
];
