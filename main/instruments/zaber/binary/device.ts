import { BenchlineError, hasCode } from '../../../../shared/errors';
import type { Axis, WaitOptions } from '../../motion/axis';
import { pickAxis, type ZaberDevice, type ZaberIdentity } from '../line';
import type { BinaryAxis } from './axis';
import type { Channel } from './channel';
import { BINARY_COMMANDS as C, MODE } from './command';
import { ifSupported } from './error-codes';
import { STATUS } from './reply';
import { sendToOne } from './send';

/** Each try is a read with its retries, so this waits about ten seconds for a restart. */
const RESTART_TRIES = 7;

/** One identified device of a `BinaryLine`: its identity, its reset, and its axis unless it is a joystick. */
export class BinaryDevice implements ZaberDevice {
  readonly address: number;
  readonly #channel: Channel;
  readonly #axis: BinaryAxis | undefined;

  constructor(
    channel: Channel,
    readonly identity: ZaberIdentity,
    axis: BinaryAxis | undefined,
  ) {
    this.address = channel.address;
    this.#channel = channel;
    this.#axis = axis;
  }

  get axes(): readonly Axis[] {
    return this.#axis ? [this.#axis] : [];
  }

  axis(number = 1): Axis {
    return pickAxis(this.axes, number, this.#channel.label);
  }

  /** @internal */
  async confirmIdentity(options: WaitOptions = {}): Promise<void> {
    const channel = this.#channel;
    const { productId, serialNumber } = this.identity;
    const stageId = this.#axis?.productId ?? productId;
    channel.forgetMode();
    const isSame =
      (await channel.read(C.returnId, options)) === productId &&
      (!serialNumber ||
        String(await ifSupported(channel.read(C.returnSerialNumber, options))) === serialNumber) &&
      (stageId === productId || (await ifSupported(channel.setting(C.peripheralId, options))) === stageId);
    if (!isSame) channel.retire('has been replaced by another device');
    channel.assertCurrent();
    await this.#axis?.refreshResolution();
  }

  async reset({ signal }: WaitOptions = {}): Promise<void> {
    const channel = this.#channel;
    this.#axis?.moves.interrupt('was reset');
    await sendToOne(channel, C.reset, 0, signal);
    this.#axis?.forgetReference();
    const mode = await this.#modeAfterRestart(signal);
    if (!(mode & MODE.homed) || !this.#axis || (await channel.read(C.returnStatus)) === STATUS.parked) return;
    const message = `${channel.label} did not restart. Try again, or switch it off and on.`;
    throw new BenchlineError('write-unconfirmed', message, { device: channel.label });
  }

  async restoreDefaults({ signal }: WaitOptions = {}): Promise<void> {
    const channel = this.#channel;
    const isReplyDue = channel.autoReply;
    const inbox = channel.link.inbox(
      ({ address, command }) => address === this.address && command === C.restoreSettings,
    );
    try {
      await channel.write(C.restoreSettings, 0, signal);
    } finally {
      inbox.close();
      await this.#axis?.refreshResolution();
    }
    if (!isReplyDue || inbox.replies.length > 0) return;
    const message = `${channel.label} did not confirm that it restored its defaults. Check its cable, and try again.`;
    throw new BenchlineError('write-unconfirmed', message, { device: channel.label });
  }

  async #modeAfterRestart(signal?: AbortSignal): Promise<number> {
    for (let tries = 1; ; tries++) {
      try {
        return (await ifSupported(this.#channel.setting(C.mode, { signal }))) ?? 0;
      } catch (error) {
        if (tries === RESTART_TRIES || !hasCode(error, 'reply-timeout')) throw error;
      }
    }
  }
}
