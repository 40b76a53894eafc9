import { asSwitch } from '../../../shared/arguments';
import type { DigitalModel } from '../../../shared/dcon/models';
import type { CallOptions } from '../io';
import { fromHex, hex, toBits } from './frame';
import { DconModule } from './module';
import { writeOutput } from './output-write';
import { query, setting, type Request } from './request';

/** Channel 0 first. An output is true when the module drives its contact on, which it does not measure. */
export interface DigitalState {
  inputs: boolean[];
  outputs: boolean[];
}

/** In ICP's "active status": writing 0 pulls a relay in. */
const INVERTS_OUTPUTS = 0x02;

const listOn = (bits: boolean[]): string => bits.flatMap((on, bit) => (on ? [bit] : [])).join(', ') || 'none';

/** Relays, digital outputs, digital inputs and their counters. */
export class DigitalModule extends DconModule<DigitalModel> {
  #invertsOutputs = false;

  get counterCount(): number {
    return this.model.family === 'icp' ? this.model.inputs : 0;
  }

  /** @internal Up to eight outputs fill the first byte and the inputs the second. More than eight of either take both. */
  decodeState(word: number): DigitalState {
    const { inputs, outputs } = this.model;
    return {
      inputs: toBits(outputs === 0 && inputs <= 8 ? word >> 8 : word, inputs),
      outputs: toBits(outputs > 8 ? word : word >> 8, outputs).map((bit) => bit !== this.#invertsOutputs),
    };
  }

  async read(options: CallOptions = {}): Promise<DigitalState> {
    await this.refresh(options);
    const request: Request<DigitalState> = {
      command: `$${hex(this.address)}6`,
      purpose: 'read its inputs and outputs',
      parse: (reply) =>
        /^![\dA-F]{4}00$/i.test(reply) ? this.decodeState(fromHex(reply.slice(1, 5))) : undefined,
      describe: ({ inputs, outputs }) => `outputs on: ${listOn(outputs)}; inputs high: ${listOn(inputs)}`,
    };
    return this.link.ask(request, options);
  }

  /** Switches one output, leaves the others alone, and confirms it by reading back. */
  async set(channel: number, state: boolean, options: CallOptions = {}): Promise<void> {
    const { signal, priority = 'write' } = options;
    this.checkChannel(channel, this.model.outputs, 'output');
    const on = asSwitch(state, `The state of output ${channel} of the ${this.link.label}`);
    const purpose = `switch output ${channel} ${on ? 'on' : 'off'}`;
    await this.refresh({ priority });
    await writeOutput(
      this.link,
      `#${hex(this.address)}${this.#oneOutput(channel, on !== this.#invertsOutputs)}`,
      purpose,
      {
        signal,
        priority,
      },
    );
    const { outputs } = await this.read({ signal, priority });
    if (outputs[channel] !== on)
      throw this.link.unconfirmed(`output ${channel} is still ${on ? 'off' : 'on'}`);
  }

  /** Pulses on a digital input. The count wraps after 65,535. */
  async readCounter(channel: number, options: CallOptions = {}): Promise<number> {
    this.checkChannel(channel, this.counterCount, 'counter');
    const request = query(
      this.address,
      ['#', hex(channel, 1)],
      `read counter ${channel}`,
      /^\d{5}$/,
      ([count]) => Number(count),
    );
    return this.link.ask({ ...request, distance: (a, b) => Math.abs(a - b) }, options);
  }

  async clearCounter(channel: number, options: CallOptions = {}): Promise<void> {
    this.checkChannel(channel, this.counterCount, 'counter');
    const request = setting(this.address, ['$', `C${hex(channel, 1)}`], `clear counter ${channel}`);
    // A second clear would lose the pulses since the first.
    await this.link.ask({ ...request, kind: 'once' }, options);
  }

  /** @internal */
  protected async load(options: CallOptions): Promise<void> {
    if (this.model.family !== 'icp' || this.model.outputs === 0) return;
    const purpose = 'say whether its outputs are inverted';
    const request = query(this.address, ['~', 'D'], purpose, /^[\dA-F]{2}$/i, ([bits]) => fromHex(bits));
    this.#invertsOutputs =
      (((await this.link.askIfSupported(request, options)) ?? 0) & INVERTS_OUTPUTS) !== 0;
  }

  #oneOutput(channel: number, on: boolean): string {
    const value = on ? 1 : 0;
    if (this.model.lettersBytes) return `${channel < 8 ? 'L' : 'H'}${channel % 8}${value}`;
    if (this.model.family === 'icp') return `${channel < 8 ? '1' : 'B'}${channel % 8}${hex(value)}`;
    return `1${hex(channel, 1)}${hex(value, this.model.outputs > 8 ? 4 : 2)}`;
  }
}
