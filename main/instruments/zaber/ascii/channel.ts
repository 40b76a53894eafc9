import { BenchlineError } from '../../../../shared/errors';
import type { WaitOptions } from '../../motion/axis';
import { onlyReads } from './command';
import { badReply, checkAccepted, isRejection, numberIn } from './errors';
import type { AsciiLink, LinkOptions } from './link';
import type { AsciiReply } from './reply';

export interface SendOptions extends WaitOptions {
  /** Resolves with a rejection instead of throwing it. */
  allowRejection?: boolean;
}

export type ChannelOptions = SendOptions & LinkOptions;

export function noReply(link: AsciiLink, device: string, sent: string): BenchlineError {
  const doubt = onlyReads(sent) ? '' : ' It may or may not have obeyed.';
  const what = sent === '' ? 'a status query' : `"${sent}"`;
  const message = `${device} on ${link.transport.name} did not answer ${what}.${doubt} Check its power, its cable and its device number.`;
  return new BenchlineError('reply-timeout', message, { device, sent });
}

/** The way to one device or one axis, with errors that name it. */
export class Channel {
  constructor(
    readonly link: AsciiLink,
    readonly address: number,
    readonly axis: number,
    readonly label: string,
    /** Shared by a device and its axes. Has a reason once what is known of the device may be wrong. */
    readonly retired: { why?: string } = {},
  ) {}

  to(axis: number, label: string): Channel {
    return new Channel(this.link, this.address, axis, label, this.retired);
  }

  assertCurrent(): void {
    if (!this.retired.why) return;
    const message = `${this.label} ${this.retired.why}. Find the devices again.`;
    throw new BenchlineError('wrong-device', message, { device: this.label });
  }

  async send(text: string, options: ChannelOptions = {}): Promise<AsciiReply> {
    const { link, address, axis, label } = this;
    this.assertCurrent();
    const [reply] = await link.request({ address, axis, text }, options);
    if (!reply) throw noReply(link, label, text);
    return options.allowRejection ? reply : checkAccepted(reply, label, text);
  }

  /** For a write that does no harm when repeated. */
  async write(text: string, signal?: AbortSignal): Promise<void> {
    await this.send(text, { signal, repeatable: true });
  }

  async number(text: string, signal?: AbortSignal): Promise<number> {
    return numberIn(await this.send(text, { signal }), this.label, text);
  }

  /** The first of these settings that it has, since names differ between firmware versions. */
  async settingIfAny(names: readonly string[], signal?: AbortSignal): Promise<number | undefined> {
    for (const name of names) {
      try {
        const reply = await this.send(`get ${name}`, { signal });
        return reply.data === 'NA' ? undefined : numberIn(reply, this.label, `get ${name}`);
      } catch (error) {
        if (!isRejection(error, 'BADCOMMAND', 'INACTIVE', 'NOACCESS')) throw error;
      }
    }
    return undefined;
  }

  /** All active flags, the most important first. With `clear`, those that wait for it are then dropped. */
  async flags({ clear = false, ...options }: ChannelOptions & { clear?: boolean } = {}): Promise<string[]> {
    const text = clear ? 'warnings clear' : 'warnings';
    const { data } = await this.send(text, { ...options, repeatable: true });
    const [count, ...flags] = data.split(' ');
    if (Number(count) !== flags.length) throw badReply(this.label, text, data);
    return flags;
  }
}
