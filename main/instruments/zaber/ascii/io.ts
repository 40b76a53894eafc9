import { asSwitch } from '../../../../shared/arguments';
import { BenchlineError } from '../../../../shared/errors';
import type { WaitOptions } from '../../motion/axis';
import type { Channel } from './channel';
import { plainDecimal } from './command';
import { numbersIn } from './errors';
import { SINCE } from './firmware';

export interface IoCounts {
  analogOutputs: number;
  analogInputs: number;
  digitalOutputs: number;
  digitalInputs: number;
}

/** These words are the same as a command, a stream action and, on firmware 7, a trigger action. */
export const setOutputText = (channel: number, on: boolean): string =>
  `io set do ${channel} ${Number(asSwitch(on, `The state of output ${channel}`))}`;

export const pulseOutputText = (channel: number, widthMs: number): string =>
  `${setOutputText(channel, true)} schedule ${plainDecimal(widthMs, 'length of a pulse')} 0`;

/** A device's own inputs and outputs. Channels count from 1. */
export class AsciiIo {
  readonly canPulse: boolean;
  readonly #channel: Channel;
  #counts: IoCounts | undefined;

  /** @internal */
  constructor(channel: Channel, firmwareNumber: number) {
    this.#channel = channel;
    this.canPulse = firmwareNumber >= SINCE.scheduledOutput;
  }

  async counts({ signal }: WaitOptions = {}): Promise<IoCounts> {
    if (this.#counts) return this.#counts;
    const reply = await this.#channel.send('io info', { signal, allowRejection: true });
    const [analogOutputs = 0, analogInputs = 0, digitalOutputs = 0, digitalInputs = 0] = reply.accepted
      ? numbersIn(reply, 4, this.#channel.label, 'io info')
      : [];
    return (this.#counts = { analogOutputs, analogInputs, digitalOutputs, digitalInputs });
  }

  async digitalInput(channel: number, { signal }: WaitOptions = {}): Promise<boolean> {
    return (await this.#channel.number(`io get di ${channel}`, signal)) !== 0;
  }

  async digitalOutput(channel: number, { signal }: WaitOptions = {}): Promise<boolean> {
    return (await this.#channel.number(`io get do ${channel}`, signal)) !== 0;
  }

  analogInputVolts(channel: number, { signal }: WaitOptions = {}): Promise<number> {
    return this.#channel.number(`io get ai ${channel}`, signal);
  }

  analogOutputVolts(channel: number, { signal }: WaitOptions = {}): Promise<number> {
    return this.#channel.number(`io get ao ${channel}`, signal);
  }

  async setDigitalOutput(channel: number, on: boolean, { signal }: WaitOptions = {}): Promise<void> {
    await this.#channel.write(setOutputText(channel, on), signal);
  }

  async setAnalogOutputVolts(channel: number, volts: number, { signal }: WaitOptions = {}): Promise<void> {
    await this.#channel.write(`io set ao ${channel} ${plainDecimal(volts, 'voltage')}`, signal);
  }

  /** Switches an output on, and the device switches it off again. Resolves at the start. Needs `canPulse`. */
  async pulseDigitalOutput(channel: number, widthMs: number, { signal }: WaitOptions = {}): Promise<void> {
    const device = this.#channel.label;
    if (!this.canPulse)
      throw new BenchlineError('unsupported', `${device} needs firmware 7.37 to time a pulse.`, { device });
    await this.#channel.send(pulseOutputText(channel, widthMs), { signal });
  }
}
