import { DEFAULT_BAUD } from '../../../../shared/bench/protocols';
import { BenchlineError } from '../../../../shared/errors';
import type { Cancel } from '../../../clock';
import { Closable } from '../../../dispose';
import { openTransport, type OpenOptions } from '../../../transport/open';
import type { Transport } from '../../../transport/transport';
import type { WaitOptions } from '../../motion/axis';
import type { StreamedImaging } from '../../motion/imaging';
import type { SwitchOptions, WireBytes } from '../../motion/line';
import { canStream, runImaging, waitingS } from '../imaging/run-imaging';
import type { ZaberLine, ZaberLineOptions } from '../line';
import type { AsciiAxis } from './axis';
import { Channel, noReply, type SendOptions } from './channel';
import {
  changesAddress,
  checkCommand,
  isSplit,
  isStop,
  onlyReads,
  parseCommand,
  type AsciiCommand,
} from './command';
import { AsciiDevice, SILENCE_MS, type DeviceHost } from './device';
import { checkAccepted } from './errors';
import { SINCE } from './firmware';
import { checkNoConflict, identify, ROLL_CALL } from './identify';
import { AsciiLink, type LinkOptions } from './link';
import { replyLines, type AsciiAlert, type AsciiReply } from './reply';
import { stopEachAxis } from './stop';

/** Replies to a broadcast come in any order, and only silence shows that all are in. */
const QUIET_MS = 100;
const BINARY_BAUD = DEFAULT_BAUD['zaber-binary'];

/** One port and the chain of Zaber devices on it, in the ASCII protocol. Creating it sends nothing. */
export class AsciiLine extends Closable implements ZaberLine {
  readonly protocol = 'zaber-ascii';
  /** @internal */
  readonly wireBytes: WireBytes = { move: 70, check: 58 };
  /** @internal */
  readonly imaging: StreamedImaging = { canStream, waitingS, run: runImaging };
  readonly #link: AsciiLink;
  readonly #options: ZaberLineOptions;
  readonly #devices = new Map<number, AsciiDevice>();
  readonly #host: DeviceHost = {
    send: (command, options) => this.send(command, options),
    release: (address) => void this.#devices.delete(address),
  };

  constructor(transport: Transport, options: ZaberLineOptions = {}) {
    super();
    this.#link = new AsciiLink(transport, options);
    this.#options = options;
  }

  /** Opens a port name, `tcp://host:port` or `udp://host:port`, at 115200 baud unless told otherwise. */
  static async open(
    endpoint: string,
    { baud = DEFAULT_BAUD['zaber-ascii'], signal, ...options }: OpenOptions & ZaberLineOptions = {},
  ): Promise<AsciiLine> {
    return new AsciiLine(await openTransport(endpoint, { baud, signal }), options);
  }

  onAlert(listener: (alert: AsciiAlert) => void): Cancel {
    return this.#link.alerts.on(listener);
  }

  async detect({ signal }: WaitOptions = {}): Promise<AsciiDevice[]> {
    const options = { signal, repeatable: false, gathering: { quietMs: QUIET_MS } };
    const replies = await this.#link.request({ address: 0, text: ROLL_CALL }, options);
    checkNoConflict(replies);
    const devices = new Set<AsciiDevice>();
    for (const reply of replies.sort((a, b) => a.address - b.address)) {
      const known = this.#devices.get(reply.address);
      if (reply.accepted && known?.identity.serialNumber !== reply.data) known?.retire();
      devices.add(await this.#identify(reply.address, reply, signal));
    }
    return [...devices];
  }

  async device(address: number, { signal }: WaitOptions = {}): Promise<AsciiDevice> {
    if (address === 0) throw new BenchlineError('invalid-input', 'A Zaber device number is 1 to 99.');
    return this.#identify(address, undefined, signal);
  }

  /** Sends any one command to one device. Only a read is repeated when its reply is lost. */
  async send(command: AsciiCommand, { signal, allowRejection }: SendOptions = {}): Promise<AsciiReply> {
    const { address, text } = command;
    if (address === 0) throw new BenchlineError('invalid-input', 'Use broadcast to send to every device.');
    const [reply] = await this.#raw(command, { signal });
    if (!reply) throw noReply(this.#link, this.#label(address), text);
    return allowRejection ? reply : checkAccepted(reply, this.#label(address), text);
  }

  /** Sends to every device, and resolves with all replies in order of address, rejections included. */
  async broadcast(text: string, { signal }: WaitOptions = {}): Promise<AsciiReply[]> {
    return (await this.#raw({ address: 0, text }, { signal })).sort((a, b) => a.address - b.address);
  }

  async sendText(text: string, { signal }: WaitOptions = {}): Promise<string[]> {
    const command = parseCommand(text);
    const replies = await this.#raw(command, { signal });
    if (replies.length === 0) throw noReply(this.#link, this.#label(command.address), command.text);
    return replies.flatMap(replyLines);
  }

  async stopAll(): Promise<void> {
    const expected = [...this.#devices.values()]
      .filter(({ axes }) => axes.length > 0)
      .map(({ address }) => address);
    const stopped = this.#link
      .request({ address: 0, text: 'stop' }, { gathering: { quietMs: QUIET_MS, expected } })
      .then((replies) => this.#finishStop(replies, expected));
    await Promise.all([
      stopped,
      ...this.#axesAt({ address: 0 }).map((axis) => axis.moves.stop(() => stopped)),
    ]);
  }

  async renumber({ signal }: WaitOptions = {}): Promise<AsciiDevice[]> {
    await this.#raw({ address: 0, text: 'renumber' }, { signal, silenceMs: SILENCE_MS });
    return this.detect({ signal });
  }

  async switchProtocol({ address = 0, signal }: SwitchOptions = {}): Promise<{
    protocol: 'zaber-binary';
    baud: number;
  }> {
    const text = `tools setcomm ${BINARY_BAUD} 1`;
    const replies = await this.#raw({ address, text }, { signal, silenceMs: SILENCE_MS });
    if (replies.length === 0) throw noReply(this.#link, this.#label(address), text);
    const refused = replies.filter(({ accepted }) => !accepted).map((reply) => this.#label(reply.address));
    if (refused.length === 0) return { protocol: 'zaber-binary', baud: BINARY_BAUD };
    const others =
      refused.length < replies.length
        ? ' The other devices have changed: give them a port of their own.'
        : '';
    const message = `${refused.join(' and ')} cannot speak the Binary protocol.${others}`;
    throw new BenchlineError('unsupported', message, { device: refused });
  }

  close(): Promise<void> {
    return this.#link.transport.close();
  }

  /** One device that is silent or refuses does not keep the stop from another. */
  async #finishStop(replies: readonly AsciiReply[], expected: readonly number[]): Promise<void> {
    if (replies.length === 0) throw noReply(this.#link, this.#label(0), 'stop');
    // A device at rest that knows no stop has no motor.
    const refusing = new Set(
      replies.flatMap(({ accepted, busy, data, address }) =>
        accepted || (!busy && data === 'BADCOMMAND') ? [] : address,
      ),
    );
    const stops = [...refusing].map((address) =>
      stopEachAxis(
        new Channel(this.#link, address, 0, this.#label(address)),
        this.#devices.get(address)?.axes.length,
      ),
    );
    await Promise.allSettled(stops);
    await Promise.all(stops);
    const silent = expected.find((address) => !replies.some((reply) => reply.address === address));
    if (silent !== undefined) throw noReply(this.#link, this.#label(silent), 'stop');
  }

  async #identify(
    address: number,
    rollCall: AsciiReply | undefined,
    signal?: AbortSignal,
  ): Promise<AsciiDevice> {
    const known = this.#devices.get(address);
    if (known) return known;
    const channel = new Channel(this.#link, address, 0, this.#label(address));
    const facts = await identify(channel, rollCall, signal);
    // Another call may have identified it meanwhile.
    const device = this.#devices.get(address) ?? new AsciiDevice(channel, facts, this.#options, this.#host);
    this.#devices.set(address, device);
    return device;
  }

  /** A raw command can stop an axis or change its scale, and the devices that we handed out must know. */
  async #raw(unchecked: AsciiCommand, options: LinkOptions): Promise<AsciiReply[]> {
    const command = checkCommand(unchecked);
    const { address, text } = command;
    const old = this.#devicesAt(address).find(({ firmwareNumber }) => firmwareNumber < SINCE.splitCommands);
    if (old && isSplit(command)) {
      const device = old.channel.label;
      const message = `${device} takes no command longer than 80 bytes, as its firmware is older than 7.26. Shorten it.`;
      throw new BenchlineError('unsupported', message, { device });
    }
    const axes = this.#axesAt(command);
    if (isStop(text)) for (const axis of axes) axis.moves.interrupt('was stopped');
    const gathering = address === 0 ? { quietMs: QUIET_MS } : undefined;
    const replies = await this.#link.request(command, { ...options, gathering, withInfo: true });
    const allRefused = replies.length > 0 && replies.every(({ accepted }) => !accepted);
    if (onlyReads(text) || allRefused) return replies;
    for (const axis of axes) axis.forget();
    if (changesAddress(text)) for (const device of this.#devicesAt(0)) device.retire();
    for (const device of this.#devicesAt(address)) {
      if (/^(set peripheral|activate)/.test(text)) device.retire();
      else if (/^(set resolution|system restore)/.test(text)) await device.refreshAfterWrite();
    }
    return replies;
  }

  #devicesAt(address: number): AsciiDevice[] {
    return [...this.#devices.values()].filter((device) => address === 0 || device.address === address);
  }

  #axesAt({ address, axis = 0 }: Omit<AsciiCommand, 'text'>): AsciiAxis[] {
    return this.#devicesAt(address).flatMap(({ axes }) =>
      axes.filter(({ number }) => axis === 0 || number === axis),
    );
  }

  #label(address: number): string {
    return (
      this.#devices.get(address)?.channel.label ??
      (address === 0 ? 'The Zaber chain' : `Zaber device ${address}`)
    );
  }
}
