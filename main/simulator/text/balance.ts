import type { SimulatedWire } from '../wire';
import { SimulatedTextInstrument } from './instrument';

const CAPACITY_G = 220;
const GRAMS_IN = { g: 1, mg: 0.001, ct: 0.2 };

/** A laboratory balance that speaks as one of three makers' do. */
export class SimulatedBalance {
  readonly instrument: SimulatedTextInstrument;
  loadG: (atMs: number) => number = () => 0;
  isStable = true;
  unit: keyof typeof GRAMS_IN = 'g';
  tareG = 0;

  constructor(wire: SimulatedWire, maker: 'mettler' | 'sartorius' | 'ohaus' = 'mettler') {
    const respond = { mettler: this.#sics, sartorius: this.#sbi, ohaus: this.#ohaus }[maker];
    this.instrument = new SimulatedTextInstrument(wire, respond.bind(this));
  }

  /** What the display shows, in its unit. */
  #shown(atMs: number): number | 'over' | 'under' {
    const loadG = this.loadG(atMs);
    if (loadG > CAPACITY_G) return 'over';
    return loadG < -CAPACITY_G / 10 ? 'under' : (loadG - this.tareG) / GRAMS_IN[this.unit];
  }

  #sicsWeight(atMs: number): string {
    const shown = this.#shown(atMs);
    if (typeof shown === 'string') return shown === 'over' ? 'S +' : 'S -';
    return `S ${this.isStable ? 'S' : 'D'} ${shown.toFixed(3).padStart(10)} ${this.unit}`;
  }

  #sics(command: string, atMs: number): string | undefined {
    if (['S', 'SI', '@'].includes(command)) this.instrument.endStream();
    switch (command) {
      case 'S':
        return this.isStable ? this.#sicsWeight(atMs) : 'S I';
      case 'SI':
        return this.#sicsWeight(atMs);
      case 'SIR':
        return void this.instrument.stream(100, (nowMs) => this.#sicsWeight(nowMs));
      case 'T':
      case 'Z':
        this.tareG = this.loadG(atMs);
        return command === 'Z' ? 'Z A' : `T S ${this.tareG.toFixed(3).padStart(10)} g`;
      case '@':
      case 'I4':
        return 'I4 A "0123456789"';
      default:
        return 'ES';
    }
  }

  #sbi(command: string, atMs: number): string | undefined {
    if (command === '\x1bT') this.tareG = this.loadG(atMs);
    if (command !== '\x1bP') return undefined;
    const shown = this.#shown(atMs);
    if (typeof shown === 'string') return `Stat        ${shown === 'over' ? 'High' : 'Low '}    `;
    const unit = this.isStable ? this.unit : '';
    return `N     ${shown < 0 ? '-' : '+'} ${Math.abs(shown).toFixed(3).padStart(8)} ${unit.padEnd(3)}`;
  }

  #ohaus(command: string, atMs: number): string | undefined {
    // It skips the characters that it does not know.
    if (command.includes('T')) this.tareG = this.loadG(atMs);
    if (command !== 'IP' && command !== 'P') return undefined;
    const shown = this.#shown(atMs);
    if (typeof shown === 'string') return shown === 'over' ? 'Err 8.3' : 'Err 8.4';
    return `${shown.toFixed(3).padStart(11)} ${this.unit}${this.isStable ? '' : ' ?'}`;
  }
}
