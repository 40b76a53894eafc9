import type { SimulatedWire } from '../wire';
import { SimulatedTextInstrument } from './instrument';

const OVERLOAD = 9.9e37;

/** From a header's argument to its reply. */
type Commands = Record<string, (argument: string, atMs: number) => string | void>;

/** SCPI's short form: four letters, or three where the fourth is a vowel. */
const shortForm = (header: string): string =>
  header
    .toUpperCase()
    .replace(/^:/, '')
    .replace(/[A-Z]{5,}/g, (word) => word.slice(0, /[AEIOU]/.test(word.charAt(3)) ? 3 : 4));

function scientific(value: number): string {
  const text = value.toExponential(8).toUpperCase();
  return text.replace(/^(?=\d)/, '+').replace(/(?<=E[+-])(?=\d$)/, '0');
}

/** A setting gets no reply, and neither does a query that it does not know: that goes to the error queue. */
function scpiInstrument(wire: SimulatedWire, name: string, own: Commands): SimulatedTextInstrument {
  const errors: string[] = [];
  const commands: Commands = {
    '*IDN?': () => name,
    '*CLS': () => void errors.splice(0),
    'SYST:ERR?': () => errors.shift() ?? '+0,"No error"',
    ...own,
  };
  return new SimulatedTextInstrument(wire, (line, atMs) => {
    const [header = '', argument = ''] = line.trim().split(/\s+/);
    const command = commands[shortForm(header)];
    if (!command && errors.length < 20) errors.push('-113,"Undefined header"');
    return command?.(argument, atMs) ?? undefined;
  });
}

/** A 34401A on RS-232, where it measures only once it is in remote. */
export class SimulatedMeter {
  readonly instrument: SimulatedTextInstrument;
  /** As `FUNC?` names it. */
  measures = 'VOLT';
  isRemote = false;
  signal: (atMs: number) => number = () => 0;
  fullScale = 1000;

  constructor(wire: SimulatedWire) {
    this.instrument = scpiInstrument(wire, 'HEWLETT-PACKARD,34401A,0,11-5-2', {
      'SYST:REM': () => void (this.isRemote = true),
      'SYST:LOC': () => void (this.isRemote = false),
      FUNC: (name) => void (this.measures = shortForm(name.replaceAll('"', '')).replace(':DC', '')),
      'FUNC?': () => `"${this.measures}"`,
      'READ?': (_, atMs) => {
        const value = this.signal(atMs);
        const shown = Math.abs(value) > this.fullScale ? Math.sign(value) * OVERLOAD : value;
        return this.isRemote ? scientific(shown) : undefined;
      },
    });
  }
}

/** A 30 V, 5 A supply with a resistor across it. It ignores a setting that it cannot give. */
export class SimulatedSupply {
  readonly instrument: SimulatedTextInstrument;
  isOn = false;
  setVolts = 0;
  limitAmps = 1;
  loadOhms = 100;

  constructor(wire: SimulatedWire) {
    const upTo = (highest: number, text: string): number | undefined =>
      text !== '' && Number(text) >= 0 && Number(text) <= highest ? Number(text) : undefined;
    this.instrument = scpiInstrument(wire, 'RIGOL TECHNOLOGIES,DP711,0,00.01.05', {
      OUTP: (state) => void (this.isOn = /^(ON|1)$/i.test(state)),
      'OUTP?': () => (this.isOn ? 'ON' : 'OFF'),
      'SOUR:VOLT': (text) => void (this.setVolts = upTo(30, text) ?? this.setVolts),
      'SOUR:VOLT?': () => this.setVolts.toFixed(2),
      'SOUR:CURR': (text) => void (this.limitAmps = upTo(5, text) ?? this.limitAmps),
      'SOUR:CURR?': () => this.limitAmps.toFixed(2),
      'MEAS:VOLT?': () => this.volts.toFixed(3),
      'MEAS:CURR?': () => (this.volts / this.loadOhms).toFixed(3),
    });
  }

  get volts(): number {
    return this.isOn ? Math.min(this.setVolts, this.limitAmps * this.loadOhms) : 0;
  }
}
