import { afterIo, type Cancel, type Clock } from '../../../clock';
import { changesAddress, type AsciiCommand } from './command';
import type { AsciiReply, Packet } from './reply';

const MOST_REPLIES = 200;
const MOST_INFO_CHARS = 1_000_000;

/** For a command that several devices may answer. */
export interface Gathering {
  /** Ends once no reply has come for this long. */
  quietMs: number;
  /** Or as soon as these addresses have all answered. */
  expected?: readonly number[];
}

/** One command on the wire, and what has come back with its message id. */
export class Exchange {
  readonly replies: AsciiReply[] = [];
  /** Resolves when the replies are in or the time is up. */
  readonly ended: Promise<void>;
  readonly #split = new Map<number, AsciiReply>();
  #chars = 0;
  #end: (error?: Error) => void = () => undefined;
  #cancelTimer: Cancel | undefined;
  #over = false;

  constructor(
    private readonly command: Required<AsciiCommand>,
    private readonly clock: Clock,
    private readonly timeoutMs: number,
    private readonly gathering?: Gathering,
  ) {
    this.ended = new Promise(
      (resolve, reject) => (this.#end = (error) => (error ? reject(error) : resolve())),
    );
    this.#endAfter(timeoutMs);
  }

  end(error?: Error): void {
    this.#over = true;
    this.#cancelTimer?.();
    this.#end(error);
  }

  /** Whether the packet belongs here. Info lines are still taken after the end. */
  take(packet: Packet): boolean {
    const { address, axis, text } = this.command;
    if (packet.kind === 'alert' || packet.axis !== axis) return false;
    if (address !== 0 && packet.address !== address && !changesAddress(text)) return false;
    if ((this.#chars += packet.data.length + 1) > MOST_INFO_CHARS) return false;
    if (packet.kind === 'reply') {
      if (this.#over) return false;
      const { accepted, busy, flag, data } = packet;
      this.#add({ address: packet.address, axis, accepted, busy, flag, data, info: [] }, packet.more);
      return true;
    }
    const split = this.#split.get(packet.address);
    if (split && packet.continues && !this.#over) {
      this.#add({ ...split, data: `${split.data} ${packet.data}` }, packet.more);
      return true;
    }
    const info = this.replies.find((reply) => reply.address === packet.address)?.info;
    info?.push(packet.continues ? `${info.pop() ?? ''} ${packet.data}` : packet.data);
    return info !== undefined;
  }

  #add(reply: AsciiReply, more: boolean): void {
    if (more) return void this.#split.set(reply.address, reply);
    this.#split.delete(reply.address);
    this.replies.push(reply);
    const { quietMs, expected = [] } = this.gathering ?? {};
    const missing = expected.some((address) => !this.replies.some((each) => each.address === address));
    const allAnswered = expected.length > 0 && !missing;
    if (quietMs === undefined || allAnswered || this.replies.length >= MOST_REPLIES) this.end();
    else this.#endAfter(missing ? this.timeoutMs : quietMs);
  }

  #endAfter(delayMs: number): void {
    this.#cancelTimer?.();
    this.#cancelTimer = afterIo(this.clock, delayMs, () => this.end());
  }
}
