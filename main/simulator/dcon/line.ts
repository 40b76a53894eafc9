import { BenchlineError } from '../../../shared/errors';
import { Emitter } from '../../emitter';
import type { Heard, SimulatedWire } from '../wire';
import { SimulatedAnalogInput } from './analog-input';
import { SimulatedAnalogOutput } from './analog-output';
import { DIGITAL_MODULES, INPUT_MODULES, OUTPUT_MODULES } from './catalogue';
import { SimulatedDigital } from './digital';
import type { SimulatedModuleOptions } from './module';

export type AnySimulatedModule = SimulatedAnalogInput | SimulatedDigital | SimulatedAnalogOutput;

const LEADERS = '$#%@~';
const LONGEST_COMMAND = 64;

/** RS-485 modules on one simulated wire. */
export class SimulatedDconLine {
  readonly modules: AnySimulatedModule[] = [];
  /** Every command on the line, checksum included, whether or not a module takes it. */
  readonly commands = new Emitter<string>();
  #command = '';

  constructor(readonly wire: SimulatedWire) {
    wire.heard.on((heard) => this.#hear(heard));
  }

  analogInput(model: string, options: SimulatedModuleOptions): SimulatedAnalogInput {
    return this.#add(SimulatedAnalogInput, INPUT_MODULES, model, options);
  }

  digital(model: string, options: SimulatedModuleOptions): SimulatedDigital {
    return this.#add(SimulatedDigital, DIGITAL_MODULES, model, options);
  }

  analogOutput(model: string, options: SimulatedModuleOptions): SimulatedAnalogOutput {
    return this.#add(SimulatedAnalogOutput, OUTPUT_MODULES, model, options);
  }

  /** A module of whichever kind the model is. */
  add(model: string, options: SimulatedModuleOptions): AnySimulatedModule {
    if (INPUT_MODULES.has(model)) return this.analogInput(model, options);
    return OUTPUT_MODULES.has(model) ? this.analogOutput(model, options) : this.digital(model, options);
  }

  #add<Module extends AnySimulatedModule, Traits>(
    Kind: new (
      model: string,
      clock: SimulatedWire['clock'],
      options: SimulatedModuleOptions & { baud: number },
      traits: Traits,
    ) => Module,
    table: Map<string, Traits>,
    model: string,
    options: SimulatedModuleOptions,
  ): Module {
    const traits = table.get(model);
    if (!traits) {
      const message = `The simulator has no such module as "${model}". Of this kind it has ${[...table.keys()].join(', ')}.`;
      throw new BenchlineError('unknown-model', message);
    }
    const module = new Kind(
      model,
      this.wire.clock,
      { ...options, baud: options.baud ?? this.wire.baud },
      traits,
    );
    this.modules.push(module);
    return module;
  }

  #hear({ bytes, baud, endMs }: Heard): void {
    for (const byte of bytes) {
      const char = String.fromCharCode(byte);
      if (LEADERS.includes(char)) this.#command = char;
      else if (char !== '\r')
        this.#command = this.#command && (this.#command + char).slice(0, LONGEST_COMMAND);
      else if (this.#command) this.#dispatch(baud, endMs);
    }
  }

  #dispatch(baud: number, atMs: number): void {
    const command = this.#command;
    this.#command = '';
    this.commands.emit(command);
    const replies = this.modules.flatMap((module) => {
      const text = module.hear(command, baud, atMs);
      return text === undefined ? [] : { bytes: Buffer.from(`${text}\r`, 'latin1'), module };
    });
    const [first, second] = replies;
    if (!first) return;
    // Two modules at one address talk over each other.
    const bytes = second
      ? first.bytes.map((byte, index) => (index % 3 === 1 ? byte ^ 0xd5 : byte))
      : first.bytes;
    this.wire.send(bytes, baud, atMs + first.module.turnaroundMs);
  }
}
