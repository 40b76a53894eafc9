import { hasCode } from '../../../../shared/errors';
import { findPeripheral, findProduct, modelName } from '../../../../shared/zaber/products';
import type { WaitOptions } from '../../motion/axis';
import { deviceLabel, pickAxis, type ZaberDevice, type ZaberIdentity, type ZaberLineOptions } from '../line';
import { AsciiAxis } from './axis';
import { readCapabilities, type Capabilities } from './capabilities';
import type { Channel, SendOptions } from './channel';
import type { AsciiCommand } from './command';
import { isSameDevice, readResolution, type DeviceFacts } from './identify';
import { AsciiIo } from './io';
import type { AsciiReply } from './reply';

/** A device acts on a reset or a change of protocol after 500 ms without traffic. */
export const SILENCE_MS = 600;
const RESTART_MS = 15_000;

/** What a device needs of its line. */
export interface DeviceHost {
  send(command: AsciiCommand, options?: SendOptions): Promise<AsciiReply>;
  release(address: number): void;
}

/**
 * One identified device of an `AsciiLine`, with its axes and its own inputs and outputs.
 * Once another device may have its address, it refuses every command, and the line gives a new one.
 */
export class AsciiDevice implements ZaberDevice {
  readonly address: number;
  readonly identity: ZaberIdentity;
  readonly axes: readonly AsciiAxis[];
  readonly io: AsciiIo;
  /** @internal */
  readonly channel: Channel;
  /** @internal */
  readonly firmwareNumber: number;
  readonly #host: DeviceHost;
  readonly #facts: DeviceFacts;
  #capabilities: Capabilities | undefined;

  /** @internal */
  constructor(channel: Channel, facts: DeviceFacts, options: ZaberLineOptions, host: DeviceHost) {
    const { address } = channel;
    const { productId, firmware, firmwareNumber, serialNumber } = facts;
    this.address = address;
    this.identity = {
      productId,
      model: modelName(productId, findProduct(productId, options.products)),
      firmware,
      serialNumber,
    };
    this.channel = channel.to(0, deviceLabel(this.identity.model, address));
    this.firmwareNumber = firmwareNumber;
    this.io = new AsciiIo(this.channel, firmwareNumber);
    this.#host = host;
    this.#facts = facts;
    this.axes = facts.axes.map(({ peripheralId, resolution, modified }, index) => {
      const axis = index + 1;
      const model = peripheralId
        ? modelName(peripheralId, findPeripheral(peripheralId, options.products))
        : this.identity.model;
      const label =
        facts.axes.length > 1 ? `${model} (device ${address}, axis ${axis})` : deviceLabel(model, address);
      return new AsciiAxis({
        ...options,
        channel: channel.to(axis, label),
        productId: peripheralId ?? productId,
        isPeripheral: peripheralId !== undefined,
        modified,
        forgetDevice: () => this.axes.forEach((each) => each.forget()),
        refreshDevice: () => this.refreshAfterWrite(),
        firmware,
        firmwareNumber,
        resolution,
        sendRaw: (text, sendOptions) => this.#sendRaw(axis, text, sendOptions),
      });
    });
  }

  axis(number = 1): AsciiAxis {
    return pickAxis(this.axes, number, this.channel.label);
  }

  /** Sends any command to the whole device. */
  send(text: string, options?: SendOptions): Promise<AsciiReply> {
    return this.#sendRaw(0, text, options);
  }

  /** @internal */
  async capabilities(signal?: AbortSignal): Promise<Capabilities> {
    return (this.#capabilities ??= await readCapabilities(this.channel, signal));
  }

  /** @internal Every axis in one exchange. Empty unless all are at rest, without a warning. */
  async restingPositions(signal?: AbortSignal): Promise<Map<AsciiAxis, number>> {
    const { busy, flag, data } = await this.channel.send('get pos', { signal });
    const words = data.split(' ');
    if (busy || flag || words.length !== this.axes.length) return new Map();
    // An empty socket of a controller has no position.
    const fitted = this.axes.filter(({ number }) => /^-?\d+$/.test(words[number - 1] ?? ''));
    return new Map(fitted.map((axis) => [axis, axis.scale.fromNative(Number(words[axis.number - 1]))]));
  }

  /** @internal */
  async digitalOutput(channel: number): Promise<((on: boolean) => Promise<void>) | undefined> {
    if ((await this.io.counts()).digitalOutputs < channel) return undefined;
    return (on) => this.io.setDigitalOutput(channel, on);
  }

  /** @internal */
  async confirmIdentity({ signal }: WaitOptions = {}): Promise<void> {
    if (!(await isSameDevice(this.channel, this.#facts, signal))) this.retire();
    this.channel.assertCurrent();
    await this.#refresh();
  }

  /** @internal From now on it refuses every command, and the line identifies its address afresh. */
  retire(why = 'has been replaced or renumbered'): void {
    // By now the line may have a new device at this address.
    if (this.channel.retired.why) return;
    this.channel.retired.why = why;
    this.#host.release(this.address);
    for (const axis of this.axes) axis.moves.interrupt('was replaced or renumbered');
  }

  async reset({ signal }: WaitOptions = {}): Promise<void> {
    const { clock } = this.channel.link;
    for (const axis of this.axes) axis.moves.interrupt('was reset');
    await this.channel.send('system reset', { signal, silenceMs: SILENCE_MS });
    const deadlineMs = clock.nowMs() + RESTART_MS;
    for (;;) {
      try {
        await this.channel.send('', { signal });
        break;
      } catch (error) {
        if (!hasCode(error, 'reply-timeout') || clock.nowMs() > deadlineMs) throw error;
      }
    }
    await this.#refresh();
    for (const axis of this.axes) await axis.status();
  }

  async restoreDefaults({ signal }: WaitOptions = {}): Promise<void> {
    await this.channel.write('system restore', signal).finally(() => this.refreshAfterWrite());
  }

  /** @internal With its resolution unknown, it would move by a wrong scale, so it must then be identified anew. */
  async refreshAfterWrite(): Promise<void> {
    try {
      await this.#refresh();
    } catch (error) {
      this.retire('may have another resolution now');
      throw error;
    }
  }

  /** Every position depends on the resolution, so it is read again whenever it may have changed. */
  async #refresh(): Promise<void> {
    for (const axis of this.axes) {
      axis.forget();
      axis.resolution = (await readResolution(this.channel.to(axis.number, axis.label))) ?? axis.resolution;
    }
  }

  async #sendRaw(axis: number, text: string, options?: SendOptions): Promise<AsciiReply> {
    this.channel.assertCurrent();
    return this.#host.send({ address: this.address, axis, text }, options);
  }
}
