import { asSwitch } from '../../../../shared/arguments';
import type { Recovery } from '../../../../shared/motion/remedy';
import { FIRMWARE_6_RATES } from '../../../../shared/motion/units';
import { sleep } from '../../../clock';
import type {
  AxisMotion,
  AxisStatus,
  AxisWarning,
  ReadOptions,
  Settling,
  WaitOptions,
} from '../../motion/axis';
import type { DriverProperty, PropertyAccess } from '../axis-properties';
import { BaseAxis, type AcceptedMove, type AxisSetup, type NativeMove } from '../base-axis';
import { awaitRest } from './await-rest';
import type { Channel, ChannelOptions, SendOptions } from './channel';
import { plainDecimal } from './command';
import { faultError, isRejection, numberIn, referenceLost, takenOver } from './errors';
import { SINCE } from './firmware';
import { describeFlag, isFault, RECOVERY_COMMANDS, showsHomed } from './flags';
import { propertyAccess } from './properties';
import { moveDurationMs, readRamp, type Ramp } from './ramp';
import type { AsciiReply } from './reply';
import { stopAxis } from './stop';

const SHORT_MOVE_MS = 10;
const SETTLE_PERIOD = 'cloop.settle.period';

/** @internal */
export interface AsciiAxisSetup extends Omit<AxisSetup, 'rates' | 'label'> {
  channel: Channel;
  firmwareNumber: number;
  /** Calls `forget` on every axis of the device. */
  forgetDevice(): void;
  /** Reads the resolution of every axis of the device again. */
  refreshDevice(): Promise<void>;
  /** The line's own `send`, which keeps the axes in step with a raw command. */
  sendRaw(text: string, options?: SendOptions): Promise<AsciiReply>;
}

/**
 * One axis of a device that speaks ASCII, as `AsciiDevice.axis` gives it.
 * It starts each move, polls until it ends, and tells from the warning flags whether it failed.
 */
export class AsciiAxis extends BaseAxis {
  /** From 1. */
  readonly number: number;
  readonly takesSpeedPerMove: boolean;
  /** Sends any command to this axis. */
  readonly send: (text: string, options?: SendOptions) => Promise<AsciiReply>;
  /** @internal By when, on the line's clock, the last move is known to have ended. */
  restedByMs: number | undefined;
  /** @internal */
  readonly settling: Settling = {
    readMs: (options) => this.getSetting(SETTLE_PERIOD, options),
    writeMs: (ms, options) => this.setSetting(SETTLE_PERIOD, ms, options),
  };
  /** @internal */
  readonly parksWholeDevice: boolean;
  readonly #channel: Channel;
  readonly #parking: Channel;
  readonly #forgetDevice: () => void;
  readonly #refreshDevice: () => Promise<void>;
  readonly #firmwareNumber: number;
  /** The ramp and the resting place only time the polls: when they are stale, a wait is longer but never wrong. */
  #ramp: Ramp | undefined;
  #restingAt: number | undefined;
  #parked: boolean | undefined;
  /** What the caller was last told, so that a lost reference is never passed over in silence. */
  #knownHomed = false;
  #lastStart: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor({ channel, firmwareNumber, sendRaw, forgetDevice, refreshDevice, ...setup }: AsciiAxisSetup) {
    super({ ...setup, label: channel.label, rates: FIRMWARE_6_RATES });
    this.number = channel.axis;
    this.takesSpeedPerMove = firmwareNumber >= SINCE.speedPerMove;
    this.send = sendRaw;
    this.#channel = channel;
    this.#firmwareNumber = firmwareNumber;
    this.parksWholeDevice = firmwareNumber < SINCE.firmware7;
    this.#parking = this.parksWholeDevice ? channel.to(0, channel.label) : channel;
    this.#forgetDevice = forgetDevice;
    this.#refreshDevice = refreshDevice;
  }

  /** @internal */
  refreshResolution(): Promise<void> {
    return this.#refreshDevice();
  }

  async position(options: ReadOptions = {}): Promise<number> {
    return this.scale.fromNative((await this.#readPosition(options)).position);
  }

  async status(options: ReadOptions = {}): Promise<AxisStatus> {
    const parking =
      this.#firmwareNumber >= SINCE.parkingSetting ? 'get parking.state' : 'tools parking state';
    const parked = (this.#parked ??=
      (await this.#parking.send(parking, { ...options, allowRejection: true })).data === '1');
    const { position, reply } = await this.#readPosition(options);
    // A reply shows only the highest flag, which can hide a lost reference.
    const flags = reply.flag ? [...new Set([reply.flag, ...(await this.#channel.flags(options))])] : [];
    this.#knownHomed = showsHomed(flags);
    const warnings = flags.map(describeFlag).map((warning) => this.#withUsableRemedy(warning));
    return {
      position: this.scale.fromNative(position),
      moving: reply.busy,
      homed: this.#knownHomed,
      parked,
      warnings,
    };
  }

  async motion({ signal }: WaitOptions = {}): Promise<AxisMotion> {
    const [min, max] = await this.#readLimits(signal);
    const { speed, accel, decel } = (this.#ramp = await readRamp(this.#channel, signal));
    const { scale } = this;
    const speedPerS = scale.fromNative(speed, 'speed');
    return {
      travel: [scale.fromNative(min), scale.fromNative(max)],
      speedPerS,
      // A device does not tell its rated speed, so the one that it is set to is the fastest known to be safe.
      topSpeedPerS: speedPerS,
      accelerationPerS2: scale.fromNative(Math.min(accel || Infinity, decel || Infinity), 'acceleration'),
    };
  }

  async setParked(parked: boolean, { signal }: WaitOptions = {}): Promise<void> {
    await this.#parking
      .write(`tools parking ${asSwitch(parked, '"Parked"') ? 'park' : 'unpark'}`, signal)
      .finally(this.#forgetDevice);
  }

  /** @internal */
  async recover(remedy: Recovery, { signal }: WaitOptions = {}): Promise<void> {
    await this.send(RECOVERY_COMMANDS[remedy], { signal });
  }

  /** Reads any numeric setting by its name in the protocol manual, in native units. */
  getSetting(name: string, { signal }: WaitOptions = {}): Promise<number> {
    return this.#channel.number(`get ${name}`, signal);
  }

  async setSetting(name: string, native: number, { signal }: WaitOptions = {}): Promise<void> {
    await this.send(`set ${name} ${plainDecimal(native, 'value')}`, { signal });
  }

  /** @internal */
  access(name: DriverProperty): PropertyAccess | undefined {
    return propertyAccess(name, this.#channel, () => this.forget());
  }

  /** @internal Drops what is remembered of the device, after a command that may have changed it. */
  forget(): void {
    this.#ramp = this.#restingAt = this.#parked = undefined;
  }

  protected startMove(move: NativeMove, signal: AbortSignal): Promise<AcceptedMove> {
    // Some moves read before they write, and must still reach the device in the order of the calls.
    const started = this.#lastStart.then(() => this.#start(move, signal));
    this.#lastStart = started.catch(() => undefined);
    return started;
  }

  protected sendStop(): Promise<void> {
    return stopAxis(this.#channel);
  }

  protected async comeToRest(signal?: AbortSignal): Promise<number> {
    return (this.#restingAt = (await awaitRest(this.#channel, { signal })).position);
  }

  protected readSlot(slot: number, signal?: AbortSignal): Promise<number> {
    return this.#channel.number(`tools storepos ${slot}`, signal);
  }

  protected writeSlot(slot: number, signal?: AbortSignal): Promise<void> {
    return this.#channel.write(`tools storepos ${slot} current`, signal);
  }

  /** Older firmware switches its driver on again by itself. */
  #withUsableRemedy({ remedy, ...warning }: AxisWarning): AxisWarning {
    const lacks = remedy === 'enable-driver' && this.#firmwareNumber < SINCE.driverCommand;
    return remedy && !lacks ? { ...warning, remedy } : warning;
  }

  async #readPosition(options: ChannelOptions): Promise<{ position: number; reply: AsciiReply }> {
    const reply = await this.#channel.send('get pos', options);
    const position = numberIn(reply, this.label, 'get pos');
    this.#restingAt = reply.busy ? undefined : position;
    return { position, reply };
  }

  async #readLimits(signal?: AbortSignal): Promise<[number, number]> {
    return [
      await this.#channel.number('get limit.min', signal),
      await this.#channel.number('get limit.max', signal),
    ];
  }

  /** Every move to a position goes out as an absolute one, so that its end can be checked. */
  async #targetOf({ kind, value }: NativeMove, signal: AbortSignal): Promise<number | undefined> {
    if (kind === 'relative')
      return (await this.#readPosition({ signal, priority: 'write' })).position + value;
    if (kind === 'stored') return this.readSlot(value, signal);
    return kind === 'absolute' ? value : undefined;
  }

  async #start(move: NativeMove, signal: AbortSignal): Promise<AcceptedMove> {
    const { kind, value, speed } = move;
    const target = await this.#targetOf(move, signal);
    const toTarget = `move abs ${target}${speed === undefined ? '' : ` ${speed}`}`;
    const text = kind === 'home' ? 'home' : kind === 'speed' ? `move vel ${value}` : toTarget;
    const from = this.#restingAt;
    const durationMs = (ramp: Ramp): number =>
      moveDurationMs((target ?? NaN) - (from ?? NaN), { ...ramp, speed: speed ?? ramp.speed });
    const isPredictable = target !== undefined && from !== undefined;
    // Of two moves asked for together, the longer should have the wire first.
    if (isPredictable && this.#ramp && durationMs(this.#ramp) < SHORT_MOVE_MS)
      await sleep(this.#channel.link.clock, 0);
    this.#restingAt = this.restedByMs = undefined;
    let startMs = 0;
    const onSent = (arrivesMs: number): void => void (startMs = arrivesMs);
    const accepted = await this.#channel
      .send(text, { signal, onSent, repeatable: kind === 'absolute' })
      .catch((error: unknown) => this.#explainRefusal(error, target));
    // Homing unparks, which on firmware 6 goes for the other axes too.
    if (kind === 'home' && this.parksWholeDevice && this.#parked !== false) this.#forgetDevice();
    this.#parked = false;
    // The fault of an earlier move stays until it is cleared, and would be taken for this one's.
    const hasOldFlag = /^(F.|W[^R])$/.test(accepted.flag ?? '');
    const flags = hasOldFlag ? await this.#channel.flags({ clear: true }) : [accepted.flag];
    if (kind !== 'home' && this.#knownHomed && flags.includes('WR')) {
      this.#knownHomed = false;
      await this.sendStop();
      throw referenceLost(this.label);
    }
    const follow = async (): Promise<number> => {
      const dueMs = isPredictable
        ? startMs + durationMs((this.#ramp ??= await readRamp(this.#channel, signal)))
        : undefined;
      const { position, reply } = await awaitRest(this.#channel, { signal, dueMs, ownMove: true });
      this.restedByMs = this.#channel.link.sentByMs(reply);
      await this.#checkEnd(kind, flags, reply, signal);
      return (this.#restingAt = position);
    };
    return { target, follow };
  }

  async #checkEnd(
    kind: NativeMove['kind'],
    before: (string | undefined)[],
    { flag }: AsciiReply,
    signal: AbortSignal,
  ): Promise<void> {
    if (isFault(flag)) throw faultError(this.label, flag);
    const flags = flag ? await this.#channel.flags({ signal }) : [];
    // On firmware 6, "never homed" hides a limit sensor.
    const hidden = flags.find(isFault);
    if (hidden) throw faultError(this.label, hidden);
    this.#knownHomed = showsHomed(flags);
    if (kind !== 'home' && flags.includes('WR') && !before.includes('WR')) throw referenceLost(this.label);
    const cutShort = flags.includes('NC') || (flags.includes('NI') && !before.includes('NI'));
    const homingFailed = !this.#knownHomed || (cutShort && before[0] === undefined);
    if (kind === 'home' && homingFailed) throw takenOver(this.label);
  }

  async #explainRefusal(error: unknown, target: number | undefined): Promise<never> {
    this.#parked = undefined;
    if (!isRejection(error, 'BADDATA') || target === undefined) throw error;
    const lost = error.details.flag === 'WR';
    if (lost && this.#knownHomed) {
      this.#knownHomed = false;
      throw referenceLost(this.label);
    }
    const [min, max] = await this.#readLimits();
    if (target >= min && target <= max) throw error;
    throw this.outsideTravel(target, [min, max], !lost, error);
  }
}
