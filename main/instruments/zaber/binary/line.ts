import { DEFAULT_BAUD } from '../../../../shared/bench/protocols';
import { BenchlineError } from '../../../../shared/errors';
import type { Cancel } from '../../../clock';
import { Closable } from '../../../dispose';
import { openTransport } from '../../../transport/open';
import type { Transport } from '../../../transport/transport';
import type { WaitOptions } from '../../motion/axis';
import type { SwitchOptions, WireBytes } from '../../motion/line';
import type { ZaberDevice, ZaberLine, ZaberLineOptions, ZaberProtocol } from '../line';
import { Channel } from './channel';
import {
  BINARY_COMMANDS as C,
  encodeFrame,
  EVERY_DEVICE,
  mayChangeMode,
  mayChangeResolution,
  parseCommand,
  type BinaryCommand,
} from './command';
import { deviceError } from './error-codes';
import { identify, type Identified } from './identify';
import { Link } from './link';
import { confirmStop } from './motion';
import { decodeFrame, describeFrame, type BinaryReply } from './reply';
import { collect, sendToMany, sendToOne } from './send';

const ASCII_BAUD = DEFAULT_BAUD['zaber-ascii'];
const FIRST_FIRMWARE_WITH_ASCII = 6.06;

/** A chain of Zaber devices that speak the Binary protocol. */
export class BinaryLine extends Closable implements ZaberLine {
  readonly protocol = 'zaber-binary';
  /** @internal A move includes a look at homing. */
  readonly wireBytes: WireBytes = { move: 54, check: 38 };
  readonly #link: Link;
  readonly #options: ZaberLineOptions;
  readonly #channels = new Map<number, Channel>();
  readonly #known = new Map<number, Identified>();

  /** Sends nothing. */
  constructor(transport: Transport, options: ZaberLineOptions = {}) {
    super();
    this.#link = new Link(transport, options);
    this.#options = options;
    this.#link.received.on(({ address, command, data }) => {
      if (command === C.error) this.#known.get(address)?.axis?.noteError(data);
    });
  }

  /** `endpoint` is a port name, `tcp://host:port` or `udp://host:port`. */
  static async open(
    endpoint: string,
    {
      baud = DEFAULT_BAUD['zaber-binary'],
      signal,
      ...options
    }: ZaberLineOptions & WaitOptions & { baud?: number } = {},
  ): Promise<BinaryLine> {
    return new BinaryLine(await openTransport(endpoint, { baud, signal }), options);
  }

  /** Hears every frame, also those that come unasked from a knob, from tracking or from a fault. */
  onReply(listener: (reply: BinaryReply) => void): Cancel {
    return this.#link.received.on(listener);
  }

  async detect({ signal }: WaitOptions = {}): Promise<ZaberDevice[]> {
    const devices: ZaberDevice[] = [];
    for (const address of await this.#rollCall(EVERY_DEVICE, signal))
      devices.push(await this.device(address, { signal }));
    return devices;
  }

  async device(address: number, { signal }: WaitOptions = {}): Promise<ZaberDevice> {
    const channel = this.#channel(address);
    const known = this.#known.get(address);
    if (known) return known.device;
    const ids = this.#link.inbox((reply) => reply.address === address && reply.command === C.returnId);
    const identified = await identify(channel, this.#options, signal).finally(ids.close);
    if (ids.replies.length > 1) await this.#rollCall(address, signal);
    channel.assertCurrent();
    // A parallel call may have finished first.
    const first = this.#known.get(address) ?? identified;
    this.#known.set(address, first);
    return first.device;
  }

  /**
   * Sends any command to one device, and rejects if it is refused. A move resolves when it ends, and aborting
   * ends only the wait. Resolves with undefined where no reply is due: after a reset, and with auto-reply off.
   */
  async send(
    { address, command, data = 0 }: BinaryCommand,
    { signal }: WaitOptions = {},
  ): Promise<BinaryReply | undefined> {
    encodeFrame({ address, command, data });
    const channel = this.#channel(address);
    if (command !== C.renumber) return this.#changing(command, sendToOne(channel, command, data, signal));
    const [reply] = await this.broadcast({ address, command, data }, { signal });
    if (reply?.command === C.error) throw deviceError(channel.label, reply.data, command);
    return reply;
  }

  /** Sends to an alias, or to every device, and resolves with all replies. A refusal is among them, as command 255. */
  async broadcast(
    { address = EVERY_DEVICE, command, data = 0 }: Omit<BinaryCommand, 'address'> & { address?: number },
    { signal }: WaitOptions = {},
  ): Promise<BinaryReply[]> {
    return this.#signed(
      await this.#changing(command, sendToMany(this.#link, { address, command, data }, signal)),
    );
  }

  /** Takes device, command and data, such as "1 55 1234". A move's reply comes later, in the wire log. */
  async sendText(text: string, { signal }: WaitOptions = {}): Promise<string[]> {
    const { address, command, data = 0 } = parseCommand(text);
    const replies = await this.#changing(command, collect(this.#link, { address, command, data }, signal));
    return (await this.#signed(replies)).map(describeFrame);
  }

  async stopAll(): Promise<void> {
    const sent = this.#link.stop(EVERY_DEVICE);
    const confirmations = [...this.#known].flatMap(([address, { axis }]) =>
      axis ? [axis.moves.stop(() => sent.then(() => confirmStop(this.#channel(address))))] : [],
    );
    await Promise.all([sent, ...confirmations]);
  }

  async renumber(options?: WaitOptions): Promise<ZaberDevice[]> {
    // No stop can be sent during it, so nothing may be moving.
    await this.#link.stop(EVERY_DEVICE);
    const refusal = (await this.broadcast({ command: C.renumber }, options)).find(
      ({ command }) => command === C.error,
    );
    if (refusal) throw deviceError(this.#channel(refusal.address).label, refusal.data, C.renumber);
    return this.detect(options);
  }

  async switchProtocol({ address, signal }: SwitchOptions = {}): Promise<{
    protocol: ZaberProtocol;
    baud: number;
  }> {
    const devices =
      address === undefined ? await this.detect({ signal }) : [await this.device(address, { signal })];
    const tooOld = devices.find(({ identity }) => Number(identity.firmware) < FIRST_FIRMWARE_WITH_ASCII);
    if (tooOld) {
      const device = this.#channel(tooOld.address).label;
      const message = `${device} has firmware ${tooOld.identity.firmware}, which speaks only Binary. ASCII needs 6.06 or later.`;
      throw new BenchlineError('unsupported', message, { device });
    }
    const target = address ?? EVERY_DEVICE;
    await this.#link.stop(target);
    await this.broadcast({ address: target, command: C.convertToAscii, data: ASCII_BAUD }, { signal });
    const [stayed] = await this.#rollCall(target);
    if (devices.length === 0 || stayed !== undefined) {
      const who = stayed === undefined ? `No device on ${this.#link.transport.name}` : `Not every device`;
      throw new BenchlineError(
        'write-unconfirmed',
        `${who} changed to ASCII. Check power and cables, and try again.`,
      );
    }
    this.#forget('now speaks ASCII', address);
    return { protocol: 'zaber-ascii', baud: ASCII_BAUD };
  }

  close(): Promise<void> {
    return this.#link.transport.close();
  }

  #channel(address: number): Channel {
    if (!Number.isInteger(address) || address < 1 || address > 254) {
      const message = `A Zaber Binary device has a number from 1 to 254, not ${address}.`;
      throw new BenchlineError('out-of-range', message, { address });
    }
    if (this.#channels.get(address)?.isRetired) this.#forget('was identified anew', address);
    const channel = this.#channels.get(address) ?? new Channel(this.#link, address);
    this.#channels.set(address, channel);
    return channel;
  }

  /** Lists who answers to `address`. A number heard twice is asked again, since a reply may have been doubled. */
  async #rollCall(address: number, signal?: AbortSignal, isSecondCall = false): Promise<number[]> {
    const replies = await collect(this.#link, { address, command: C.returnId, data: 0 }, signal);
    const numbers = replies
      .flatMap((reply) => (reply.command === C.returnId ? [reply.address] : []))
      .sort((a, b) => a - b);
    const shared = numbers.find((number, index) => number === numbers[index + 1]);
    if (shared === undefined) return numbers;
    if (!isSecondCall) return this.#rollCall(address, signal, true);
    throw new BenchlineError(
      'address-conflict',
      `Several devices on ${this.#link.transport.name} have the number ${shared}, as new ones do. Renumber the chain (the Renumber button, or "benchline renumber").`,
      { address: shared },
    );
  }

  /** From a device not yet met, a negative number with a message id looks like a large positive one. */
  async #signed(replies: readonly BinaryReply[]): Promise<BinaryReply[]> {
    const signed: BinaryReply[] = [];
    for (const reply of replies) {
      const channel = this.#channel(reply.address);
      const isAmbiguous = reply.id === undefined && reply.data >= 2 ** 23;
      if (isAmbiguous) await channel.setting(C.mode);
      signed.push(isAmbiguous && channel.hasIds ? decodeFrame(encodeFrame(reply), true) : reply);
    }
    return signed;
  }

  /** A raw command can change what this driver believes about the devices, even one that seems to fail. */
  async #changing<T>(command: number, sending: Promise<T>): Promise<T> {
    try {
      return await sending;
    } finally {
      if (command === C.renumber) this.#forget('may have another number now');
      if (mayChangeMode(command)) for (const channel of this.#channels.values()) channel.forgetMode();
      if (mayChangeResolution(command)) {
        await Promise.all([...this.#known.values()].map(async ({ axis }) => axis?.refreshResolution()));
      }
    }
  }

  #forget(why: string, only?: number): void {
    for (const [address, channel] of this.#channels) {
      if (only !== undefined && address !== only) continue;
      this.#known.get(address)?.axis?.moves.interrupt('was stopped');
      channel.retire(why);
      this.#known.delete(address);
      this.#channels.delete(address);
      this.#link.withIds.delete(address);
    }
  }
}
