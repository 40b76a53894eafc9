import type { SimulatedWire } from '../wire';
import type { Result, SimulatedAsciiDevice } from './device';
import { twoDigits, writePackets, type Packet } from './packet';
import { Refusal, refuse } from './words';

const REMEMBERED_COMMANDS = 5000;
const TURNAROUND_MS = 0.2;

/** Joins one device's split commands, and words its replies and alerts. */
export class Responder {
  #unfinished: { words: string[]; packets: number } | undefined;

  constructor(
    readonly device: SimulatedAsciiDevice,
    private readonly wire: SimulatedWire,
  ) {
    device.axes.forEach((axis, index) =>
      axis.rested.on(() => {
        if (device.setting('comm.alert') === 1 && device.listening)
          this.#send('!', String(index + 1), this.#status(index + 1), false);
      }),
    );
  }

  get turnaroundMs(): number {
    return this.device.spec.turnaroundMs ?? TURNAROUND_MS;
  }

  hear(packet: Packet): void {
    const { axis, id, checksummed } = packet;
    const badId = typeof id === 'number' && id > 99;
    let verdict = 'OK';
    let result: Result;
    try {
      if (badId) refuse('BADMESSAGEID');
      const words = this.#join(packet);
      if (!words) return;
      if (this.device.heard.push(words.join(' ')) > 2 * REMEMBERED_COMMANDS)
        this.device.heard.splice(0, REMEMBERED_COMMANDS);
      result = this.device.execute(axis, words, packet.address === 0);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      [verdict, result] = ['RJ', error.message];
    }
    if (id === 'silent') return;
    const header = id === undefined || badId ? String(axis) : `${axis} ${twoDigits(id)}`;
    const data = typeof result === 'string' ? result : '0';
    this.#send('@', header, `${verdict} ${this.#status(axis)} ${data}`, checksummed);
    if (Array.isArray(result)) for (const line of result) this.#send('#', header, line, checksummed);
  }

  /** Undefined while more is to come. */
  #join({ words, more }: Packet): string[] | undefined {
    const before = this.#unfinished;
    this.#unfinished = undefined;
    const continues = words[0] === 'cont';
    if (!more && !continues) return words;
    const most = this.device.setting('comm.command.packets.max');
    if (most === 0) refuse('BADCOMMAND');
    if (continues && (Number(words[1]) !== before?.packets || before.packets >= most)) refuse('BADSPLIT');
    const joined =
      continues && before
        ? { words: [...before.words, ...words.slice(2)], packets: before.packets + 1 }
        : { words, packets: 1 };
    if (!more) return joined.words;
    this.#unfinished = joined;
    return undefined;
  }

  #status(axis: number): string {
    const busy = this.device.axesAt(axis).some(({ activity }) => activity);
    return `${busy ? 'BUSY' : 'IDLE'} ${this.device.flags(axis)[0] ?? '--'}`;
  }

  #send(kind: '@' | '#' | '!', header: string, text: string, askedWithChecksum: boolean): void {
    const { device } = this;
    const mode = device.setting('comm.checksum');
    const checksum = mode === 1 || (mode === 2 && askedWithChecksum);
    for (const packet of writePackets(kind, `${twoDigits(device.address)} ${header}`, text, checksum))
      this.wire.send(Buffer.from(packet, 'latin1'), device.baud, device.time.nowMs + this.turnaroundMs);
  }
}
