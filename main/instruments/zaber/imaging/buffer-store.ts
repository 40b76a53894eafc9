import { hasCode } from '../../../../shared/errors';
import { AsciiStream } from '../ascii/stream';
import type { StreamSession } from './stream-session';

const MOST_BUFFERS = 8;

interface Slot {
  buffer: number;
  /** The buffer may be rewritten once a later frame than this has been triggered. */
  lastFrame: number;
}

/** Keeps blocks of actions in the device's last few buffers, written by a second stream while the first runs. */
export class BufferStore {
  /** By content, least recently used first. */
  readonly #slots = new Map<string, Slot>();
  readonly #writer: AsciiStream;
  #isFull = false;
  #storing = false;

  constructor(
    private readonly session: StreamSession,
    private readonly note: (text: string) => void,
  ) {
    this.#writer = new AsciiStream(session.target.device.channel, 2);
    session.onClose(() => this.#endStoring());
  }

  /** The buffer that holds these actions, or undefined when they must be sent live. */
  async hold(actions: readonly string[], lastFrame: number, framesDone: number): Promise<number | undefined> {
    const content = actions.join('\n');
    const buffer = this.#slots.get(content)?.buffer ?? (await this.#write(actions, framesDone));
    this.#slots.delete(content);
    if (buffer !== undefined) this.#slots.set(content, { buffer, lastFrame });
    return buffer;
  }

  async #write(actions: readonly string[], framesDone: number): Promise<number | undefined> {
    const { target, signal, label } = this.session;
    const { streams, buffers } = await target.device.capabilities(signal);
    if (this.#isFull || streams < 2) return undefined;
    if (this.#slots.size === 0) await this.#writer.disable(signal);
    const buffer = this.#freeBuffer(buffers, framesDone);
    if (buffer === undefined) return undefined;
    try {
      await this.#fill(buffer, actions);
      return buffer;
    } catch (error) {
      if (!hasCode(error, 'command-rejected')) throw error;
      // FULL, as a rule. Half a block must never be called, and its room may serve the next scan.
      this.#isFull = true;
      await this.#endStoring();
      await this.#writer.erase(buffer, signal).catch(() => undefined);
      this.note(`${label} cannot store the scan, so it is fed as it runs. A fast scan may take longer.`);
      return undefined;
    }
  }

  async #fill(buffer: number, actions: readonly string[]): Promise<void> {
    const { target, signal } = this.session;
    const storeBy = async (send: () => Promise<boolean | void>): Promise<boolean | void> => {
      this.#storing = true;
      await this.#writer.beginStoring(buffer, target.axes.length, signal);
      const stored = await send();
      await this.#endStoring();
      return stored;
    };
    // Nothing runs from a buffer until it is called, so a batch that went wrong is simply written again.
    if (target.device.channel.link.overlaps && (await storeBy(() => this.#writer.storeAll(actions, signal))))
      return;
    await storeBy(() => this.session.play(actions, this.#writer));
  }

  async #endStoring(): Promise<void> {
    if (this.#storing) await this.#writer.disable();
    this.#storing = false;
  }

  #freeBuffer(count: number, framesDone: number): number | undefined {
    if (this.#slots.size < Math.min(count, MOST_BUFFERS)) return count - this.#slots.size;
    const [[content, oldest] = []] = this.#slots;
    if (content === undefined || !oldest || framesDone <= oldest.lastFrame + 1) return undefined;
    this.#slots.delete(content);
    return oldest.buffer;
  }
}
