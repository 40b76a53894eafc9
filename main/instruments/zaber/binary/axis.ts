import { asSwitch } from '../../../../shared/arguments';
import { BenchlineError, hasCode } from '../../../../shared/errors';
import { FIRMWARE_5_RATES, FIRMWARE_6_RATES } from '../../../../shared/motion/units';
import { LineQueue } from '../../../transport/line-queue';
import type { AxisMotion, AxisStatus, AxisWarning, ReadOptions, WaitOptions } from '../../motion/axis';
import type { DriverProperty, PropertyAccess } from '../axis-properties';
import { BaseAxis, type AcceptedMove, type AxisSetup, type NativeMove } from '../base-axis';
import type { Channel } from './channel';
import { BINARY_COMMANDS as C, MODE } from './command';
import { errorMeaning, ifSupported, isFault } from './error-codes';
import { confirmStop, Motion, waitForRest } from './motion';
import { isKnobMove, isMoving, STATUS } from './reply';
import { propertyAccess, writeSetting, type SettingsOwner } from './settings';

const MOVE_COMMANDS: Record<NativeMove['kind'], number> = {
  home: C.home,
  absolute: C.moveAbsolute,
  relative: C.moveRelative,
  stored: C.moveToStored,
  speed: C.moveAtSpeed,
};

/** Binary has no warning flags. Its states go by the flags that the ASCII protocol gives them. */
const NO_REFERENCE: AxisWarning = { flag: 'WR', meaning: 'The position is not known. Home the stage.' };
const KNOB: AxisWarning = { flag: 'NC', meaning: 'The knob is moving the stage.' };
const STALLED: AxisWarning = { flag: 'FS', meaning: 'The stage stalled, or was pushed. Home it.' };
const FAULT_FLAGS = new Map([
  [1, 'FE'],
  [67, 'FD'],
]);

/**
 * The one axis of a device that speaks Binary, made by `identify`.
 * The protocol has no warning flags, so it keeps the last fault and whether the stage was homed.
 */
export class BinaryAxis extends BaseAxis {
  readonly takesSpeedPerMove = false;
  readonly #owner: SettingsOwner;
  readonly #channel: Channel;
  /** Keeps moves in the order given, although some need more reads first than others. */
  readonly #starts = new LineQueue();
  /** It has been seen homed, so losing that means a power cut. */
  #wasHomed = false;
  /** As last seen. A stage that is known to be unhomed may still be moved by a distance. */
  #knownHomed = false;
  /** A fault is sent only once, so it is kept until the next move. */
  #fault: AxisWarning | undefined;

  constructor(owner: SettingsOwner, setup: Omit<AxisSetup, 'rates'>) {
    super({ ...setup, rates: owner.version < 600 ? FIRMWARE_5_RATES : FIRMWARE_6_RATES });
    this.#owner = owner;
    this.#channel = owner.channel;
  }

  /** The device sent an error frame. */
  noteError(code: number): void {
    if (!isFault(code)) return;
    this.#fault = { flag: FAULT_FLAGS.get(code) ?? 'FV', meaning: `Error ${code}: ${errorMeaning(code)}` };
  }

  /** Its reference is about to be lost on purpose. */
  forgetReference(): void {
    this.#wasHomed = this.#knownHomed = false;
  }

  async refreshResolution(): Promise<void> {
    try {
      this.resolution = await this.#channel.setting(C.resolution);
    } catch (error) {
      this.#channel.retire('may have another resolution now');
      throw error;
    }
  }

  async position(options?: ReadOptions): Promise<number> {
    return this.scale.fromNative(await this.#nativePosition(options));
  }

  async status(options?: ReadOptions): Promise<AxisStatus> {
    // In this order, "at rest" vouches for the position, and the position is no newer than "homed".
    const status = await this.#channel.read(C.returnStatus, options);
    const position = await this.position(options);
    const homed = await this.#isHomed(options);
    const warnings = [
      this.#fault,
      status === STATUS.stalled && STALLED,
      !homed && NO_REFERENCE,
      isKnobMove(status) && KNOB,
    ];
    return {
      position,
      moving: isMoving(status),
      homed,
      parked: status === STATUS.parked,
      warnings: warnings.filter((warning) => !!warning),
    };
  }

  async motion(options?: WaitOptions): Promise<AxisMotion> {
    const { scale, resolution } = this;
    const isFirmware5 = this.#owner.version < 600;
    const read = (command: number): Promise<number> => this.#channel.setting(command, options);
    const [min, max] = await this.#limits(options);
    // A setting of 0 is the steepest ramp. Firmware 6 may slow down more gently than it speeds up.
    const acceleration = isFirmware5
      ? (await read(C.acceleration)) || 512 * resolution
      : Math.min(
          (await read(C.acceleration)) || Infinity,
          (await ifSupported(read(C.deceleration))) || Infinity,
        );
    const speedPerS = scale.fromNative(await read(C.speed), 'speed');
    return {
      travel: [scale.fromNative(min), scale.fromNative(max)],
      speedPerS,
      // The protocol's ceiling says nothing about where this motor stalls, so the setting is all that is known.
      topSpeedPerS: speedPerS,
      accelerationPerS2: scale.fromNative(acceleration, 'acceleration'),
    };
  }

  async setParked(parked: boolean, { signal }: WaitOptions = {}): Promise<void> {
    const data = Number(asSwitch(parked, '"Parked"'));
    this.#requireFirmware(600, 'park');
    await writeSetting(this.#channel, { command: C.park, what: 'Parked' }, data, signal);
  }

  access(name: DriverProperty): PropertyAccess | undefined {
    const access = propertyAccess(this.#owner, name);
    if (access && name === 'position')
      return { ...access, read: (signal) => this.#nativePosition({ signal }) };
    if (access && name === 'maxPosition')
      return { ...access, read: (signal) => this.#maxPosition({ signal }) };
    return access;
  }

  protected async startMove(move: NativeMove, signal: AbortSignal): Promise<AcceptedMove> {
    const data = move.kind === 'stored' ? move.value - 1 : move.value;
    const start = async (): Promise<AcceptedMove> => {
      const target = await this.#targetOf(move, signal);
      this.#fault = undefined;
      const motion = await Motion.start(this.#channel, MOVE_COMMANDS[move.kind], data, signal).catch(
        (error: unknown) => this.#explainRefusal(error, target),
      );
      const ended = this.#follow(move, motion, target, signal);
      // A move that is stopped at this very moment is never followed.
      if (motion.isUnderWay) ended.catch(() => undefined);
      else this.#assertBegan(await ended, target);
      return { target, follow: () => ended };
    };
    return this.#starts.run(start, { signal });
  }

  protected async sendStop(): Promise<void> {
    await this.#channel.link.stop(this.#channel.address);
    await confirmStop(this.#channel);
  }

  protected async comeToRest(signal?: AbortSignal): Promise<number> {
    await waitForRest(this.#channel, signal);
    return this.#nativePosition({ signal });
  }

  protected async readSlot(slot: number, signal?: AbortSignal): Promise<number> {
    this.#requireFirmware(504, 'store positions');
    return (await this.#channel.query(C.returnStoredPosition, slot - 1, { signal })).data;
  }

  protected async writeSlot(slot: number, signal?: AbortSignal): Promise<void> {
    this.#requireFirmware(504, 'store positions');
    const before = await this.#nativePosition({ signal });
    await this.#channel.write(C.storePosition, slot - 1, signal);
    const stored = await this.readSlot(slot, signal);
    const after = await this.#nativePosition({ signal });
    if (stored >= Math.min(before, after) && stored <= Math.max(before, after)) return;
    const message = `${this.label} did not store its position. Check that it is homed and at rest.`;
    throw new BenchlineError('write-unconfirmed', message, { device: this.label });
  }

  async #targetOf({ kind, value }: NativeMove, signal: AbortSignal): Promise<number | undefined> {
    if (kind === 'home' || kind === 'speed') return undefined;
    if (kind === 'relative') {
      if (this.#knownHomed) await this.#assertReferenceKept(signal);
      // It counts from wherever the stage is on receipt, which is known only at rest.
      const moving = isMoving(await this.#channel.read(C.returnStatus, { signal }));
      return moving ? undefined : (await this.#nativePosition({ signal })) + value;
    }
    await this.#assertReferenceKept(signal);
    return kind === 'stored' ? this.readSlot(value, signal) : value;
  }

  async #follow(
    { kind }: NativeMove,
    motion: Motion,
    target: number | undefined,
    signal: AbortSignal,
  ): Promise<number> {
    const reply = await motion.end((position) => target === undefined || position === target);
    if (reply && kind === 'home') this.#wasHomed = this.#knownHomed = true;
    if (reply) return reply.data;
    const position = await this.#nativePosition({ signal });
    const arrived =
      kind === 'home' ? position === 0 && (await this.#isHomed({ signal })) : position === target;
    if (arrived) return position;
    if (kind !== 'home') await this.#assertReferenceKept(signal);
    // A missed target is the caller's to report. Without one, all that can be missing is the reply.
    const isReplyDue = this.#channel.autoReply && !(kind === 'speed' && motion.isUnderWay);
    if (target !== undefined || (kind !== 'home' && !isReplyDue)) return position;
    const message =
      `${this.label} stands at ${this.scale.describe(position)} without having finished its move. ` +
      'Check its cable, and whether a knob or a joystick stopped it.';
    throw new BenchlineError('move-interrupted', message, { device: this.label });
  }

  async #explainRefusal(error: unknown, target: number | undefined): Promise<never> {
    const isRefusal = hasCode(error, 'command-rejected') && error.details.errorCode === error.details.command;
    const [min, max] = isRefusal ? await this.#limits() : [-Infinity, Infinity];
    if (!isRefusal || target === undefined || (target >= min && target <= max)) throw error;
    throw this.outsideTravel(target, [min, max], this.#wasHomed, error);
  }

  #assertBegan(position: number, target = position): void {
    if (position === target) return;
    const message =
      `${this.label} did not move to ${this.scale.describe(target)}, and gave no reason. ` +
      'Check that the target is within its travel, and check its cable.';
    throw new BenchlineError('move-failed', message, { device: this.label });
  }

  /** After a power cut the device makes up a position, and would report arriving at the wrong place. */
  async #assertReferenceKept(signal: AbortSignal): Promise<void> {
    if ((await this.#isHomed({ signal })) || !this.#wasHomed) return;
    const message = `${this.label} has lost its position, as after a power cut. Home it again.`;
    throw new BenchlineError('not-homed', message, { device: this.label });
  }

  async #isHomed(options?: ReadOptions): Promise<boolean> {
    const homed = ((await this.#channel.setting(C.mode, options)) & MODE.homed) !== 0;
    this.#wasHomed ||= homed;
    this.#knownHomed = homed;
    return homed;
  }

  async #nativePosition(options?: ReadOptions): Promise<number> {
    const position = await this.#channel.read(C.returnPosition, options);
    if (position < 0 && this.#channel.hasIds) await this.#maxPosition(options);
    return position;
  }

  async #limits(options?: WaitOptions): Promise<[min: number, max: number]> {
    const min = this.#owner.version < 600 ? 0 : await this.#channel.setting(C.minPosition, options);
    return [min, await this.#maxPosition(options)];
  }

  /** With message ids, 2^23 microsteps and more read as negative. */
  async #maxPosition(options?: ReadOptions): Promise<number> {
    const max = await this.#channel.setting(C.maxPosition, options);
    if (max >= 0 || !this.#channel.hasIds) return max;
    const message = `The travel of ${this.label} is too long for message ids. Turn "Message ids" off in its settings.`;
    throw new BenchlineError('unsupported', message, { device: this.label });
  }

  #requireFirmware(version: number, what: string): void {
    if (this.#owner.version >= version) return;
    const message = `${this.label} cannot ${what}: its firmware, ${this.firmware}, is too old for that.`;
    throw new BenchlineError('unsupported', message, { device: this.label });
  }
}
