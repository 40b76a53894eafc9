import type { WireLog } from '../../../transport/wire-log';
import { rejectionMeaning } from './errors';
import { describeFlag } from './flags';
import { parsePacket, type Packet } from './reply';

const LONGEST_LINE_CHARS = 1024;
/** After this many good packets in a row without a checksum, the device has turned them off. */
const UNCHECKED_PACKETS = 3;

function meaningOf(packet: Packet): string {
  const from = `Device ${packet.address}${packet.axis > 0 ? `, axis ${packet.axis}` : ''}`;
  if (packet.kind === 'info') return `${from}: ${packet.data}`;
  const state = packet.busy === undefined ? '' : packet.busy ? ' Moving.' : ' At rest.';
  const warning = packet.flag ? ` ${describeFlag(packet.flag).meaning}` : '';
  if (packet.kind === 'alert') return `${from}: alert.${state}${warning}`;
  return `${from}: ${packet.accepted ? packet.data : `refused, ${rejectionMeaning(packet.data)}`}.${state}${warning}`;
}

/** Cuts the incoming bytes into packets, and logs what it throws away. */
export class Receiver {
  #unended = '';
  /** For each address that sends checksums, how many packets it has since sent without. */
  readonly #unchecked = new Map<number, number>();

  /** `deliver` says whether anyone wanted the packet. */
  constructor(
    private readonly deliver: (packet: Packet) => boolean,
    private readonly log: WireLog | undefined,
  ) {}

  push(bytes: Uint8Array): void {
    const lines = (this.#unended + Buffer.from(bytes).toString('latin1')).split('\n');
    this.#unended = lines.pop() ?? '';
    for (const line of lines) if (line.trim() !== '') this.#take(line.replace(/\r$/, ''));
    if (this.#unended.length <= LONGEST_LINE_CHARS) return;
    // The end is kept: a reply may have begun there.
    this.log?.add('dropped', this.#unended.slice(0, -LONGEST_LINE_CHARS / 2), 'No line end');
    this.#unended = this.#unended.slice(-LONGEST_LINE_CHARS / 2);
  }

  /** For when the setting has been written. */
  forgetChecksums(): void {
    this.#unchecked.clear();
  }

  #take(line: string): void {
    // These characters only ever begin a packet, so what comes before the last is noise or a broken one.
    const start = Math.max(0, line.search(/[@#!]\d[^@#!]*(!= [^@#!]*)?$/));
    if (start > 0) this.log?.add('dropped', line.slice(0, start), 'Noise');
    const text = line.slice(start);
    const packet = text.length > LONGEST_LINE_CHARS ? undefined : parsePacket(text);
    if (!packet) this.log?.add('dropped', text, 'Malformed, or a wrong checksum');
    else if (this.#lacksItsChecksum(packet)) this.log?.add('dropped', text, 'The checksum is missing');
    else if (this.deliver(packet)) this.log?.add('received', text, () => meaningOf(packet));
    else this.log?.add('dropped', text, 'Late, doubled or not asked for');
  }

  /** Noise that turns a digit into a line end leaves a well-formed packet with a shorter number. */
  #lacksItsChecksum({ kind, address, checksummed }: Packet): boolean {
    if (kind === 'alert') return false;
    const count = checksummed ? 0 : (this.#unchecked.get(address) ?? Infinity) + 1;
    this.#unchecked.set(address, count);
    return count > 0 && count <= UNCHECKED_PACKETS;
  }
}
