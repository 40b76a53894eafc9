import type { BinaryStageSpec } from './models';
import { BIT, NO_SUCH_COMMAND, refuseUnless, within } from './protocol';

/** Command numbers of the settings. */
export const SETTING = {
  resolution: 37,
  runCurrent: 38,
  holdCurrent: 39,
  mode: 40,
  homeSpeed: 41,
  speed: 42,
  acceleration: 43,
  max: 44,
  maxRelative: 46,
  homeOffset: 47,
  alias: 48,
  lock: 49,
  min: 106,
  knobMode: 109,
  knobJogSize: 110,
  knobSpeed: 111,
  knobProfile: 112,
  accelerationOnly: 113,
  deceleration: 114,
  trackingPeriod: 117,
} as const;
const S = SETTING;

/** What a change of resolution changes too, on firmware 5 and 6. */
const RESCALED_5 = [S.speed, S.acceleration, S.max, S.maxRelative, S.homeOffset];
const RESCALED_6 = [
  S.homeSpeed,
  S.speed,
  S.acceleration,
  S.max,
  S.homeOffset,
  S.min,
  S.knobSpeed,
  S.accelerationOnly,
  S.deceleration,
];

/** Firmware 6 keeps these commands in step with single bits of the mode. */
const BIT_OF_COMMAND = new Map<number, number>([
  [101, BIT.silent],
  [102, BIT.ids],
  [103, BIT.referenced],
  [104, BIT.sensorPolarity],
  [105, BIT.noAutoHome],
  [107, BIT.noKnob],
  [108, BIT.knobReversed],
  [115, BIT.tracking],
  [116, BIT.noKnobTracking],
]);

/** What a device keeps through a power cut, with the rules and side effects of writing it. */
export class Settings {
  readonly storedPositions = new Array<number>(16).fill(0);
  readonly isFirmware5: boolean;
  #values: Map<number, number>;

  /** `version` is times 100. A joystick has no stage. */
  constructor(
    readonly version: number,
    private readonly stage: BinaryStageSpec | undefined,
  ) {
    this.isFirmware5 = version < 600;
    this.#values = this.#factory(stage?.resolution ?? 64);
  }

  /** Microsteps/s for one unit of a speed setting. */
  get speedUnit(): number {
    return this.isFirmware5 ? 75 / 8 : 10000 / 16384;
  }

  /** Microsteps/s² for one unit of an acceleration setting. */
  get accelerationUnit(): number {
    return this.isFirmware5 ? 11250 : 10 ** 8 / 16384;
  }

  get topSpeed(): number {
    return this.isFirmware5 ? 512 * this.get(S.resolution) - 1 : 16384 * this.get(S.resolution);
  }

  has(command: number): boolean {
    return this.#values.has(command) || (!this.isFirmware5 && BIT_OF_COMMAND.has(command));
  }

  /** 0 for a setting that this firmware lacks. */
  get(command: number): number {
    const bit = BIT_OF_COMMAND.get(command);
    return bit === undefined ? (this.#values.get(command) ?? 0) : Number(this.bit(bit));
  }

  bit(bit: number): boolean {
    return ((this.get(S.mode) >> bit) & 1) === 1;
  }

  setBit(bit: number, on: boolean): void {
    this.#values.set(S.mode, (this.get(S.mode) & ~(1 << bit)) | (Number(on) << bit));
  }

  assertUnlocked(): void {
    refuseUnless(this.get(S.lock) === 0, 3600);
  }

  write(command: number, value: number): void {
    refuseUnless(this.has(command), NO_SUCH_COMMAND);
    if (command !== S.lock) this.assertUnlocked();
    refuseUnless(this.#accepts(command, value), command);
    const bit = BIT_OF_COMMAND.get(command);
    if (bit !== undefined) return this.write(S.mode, (this.get(S.mode) & ~(1 << bit)) | (value << bit));
    if (command === S.mode) this.#checkMode(value);
    if (command === S.resolution) this.#rescale(value);
    if (command === S.homeOffset) this.#shiftLimits(this.get(command) - value);
    if (command === S.acceleration && !this.isFirmware5) {
      this.#values.set(S.accelerationOnly, value).set(S.deceleration, value);
    }
    if (command === S.accelerationOnly) this.#values.set(S.acceleration, value);
    this.#values.set(command, value);
  }

  restore(): void {
    if (this.version === 507) this.assertUnlocked();
    this.#values = this.#factory(this.stage?.resolution ?? 64);
    this.storedPositions.fill(0);
  }

  #factory(resolution: number): Map<number, number> {
    const values: Record<number, number> = { [S.mode]: 0, [S.alias]: 0 };
    const { stage } = this;
    if (stage) {
      const microsteps = (length: number): number => (length / stage.perFullStep) * resolution;
      const speedOf = (perS: number): number => Math.max(1, Math.round(microsteps(perS) / this.speedUnit));
      const speed = speedOf(stage.speedPerS);
      const ramp = Math.max(
        1,
        Math.floor(microsteps(stage.accelerationPerS2) / this.accelerationUnit + 0.01),
      );
      const max = Math.round(microsteps(stage.travel));
      Object.assign(values, {
        [S.resolution]: resolution,
        [S.runCurrent]: stage.fractionalCurrent ? 10 : 60,
        [S.holdCurrent]: 20,
        [S.speed]: speed,
        [S.acceleration]: ramp,
        [S.max]: max,
        [S.homeOffset]: 0,
      });
      if (this.version >= 520) values[S.homeSpeed] = speedOf(stage.homeSpeedPerS ?? stage.speedPerS);
      if (this.isFirmware5) values[S.maxRelative] = max;
      if (within(this.version, 507, 599)) values[S.lock] = 0;
      if (!this.isFirmware5) {
        Object.assign(values, {
          [S.min]: 0,
          [S.knobMode]: 0,
          [S.knobJogSize]: 20 * resolution,
          [S.knobSpeed]: speed,
          [S.knobProfile]: 2,
          [S.accelerationOnly]: ramp,
          [S.deceleration]: ramp,
          [S.trackingPeriod]: 250,
        });
      }
    }
    return new Map(Object.entries(values).map(([command, value]) => [Number(command), value]));
  }

  #accepts(command: number, value: number): boolean {
    const old = this.isFirmware5;
    switch (command) {
      case S.resolution:
        return old ? within(value, 1, 128) && Number.isInteger(Math.log2(value)) : within(value, 1, 256);
      case S.runCurrent:
      case S.holdCurrent:
        return this.stage?.fractionalCurrent ? value === 0 || within(value, 10, 127) : within(value, 0, 100);
      case S.mode:
        return within(value, 0, 0xffff);
      case S.speed:
        return within(value, old && !within(this.version, 521, 522) ? 0 : 1, this.topSpeed);
      case S.homeSpeed:
      case S.knobSpeed:
        return within(value, 1, this.topSpeed);
      case S.acceleration:
      case S.accelerationOnly:
      case S.deceleration:
        return within(value, 0, old ? this.topSpeed : 32767);
      case S.max:
      case S.min:
      case S.maxRelative:
      case S.knobJogSize:
        return old ? within(value, 0, 2 ** 24 - 1) : within(value, -1e9, 1e9);
      case S.homeOffset:
        return within(value, 0, this.get(S.max) + this.get(S.homeOffset));
      case S.alias:
        return within(value, 0, 254);
      case S.knobProfile:
        return within(value, 1, 3);
      case S.trackingPeriod:
        return within(value, 10, 65535);
      default:
        return value === 0 || value === 1;
    }
  }

  #checkMode(mode: number): void {
    const reserved = this.isFirmware5 ? [10, 12, 13] : [1, 2, 10, 11, 12, 13, 14, 15];
    if (!this.stage?.rotary) reserved.push(BIT.noAutoHome);
    for (const bit of reserved) refuseUnless(((mode >> bit) & 1) === 0, 4000 + bit);
  }

  /** Firmware 5 scales the present values. Firmware 6 goes back to the factory's, so the user's limits are lost. */
  #rescale(resolution: number): void {
    const factory = this.#factory(resolution);
    const ratio = resolution / this.get(S.resolution);
    for (const command of this.isFirmware5 ? RESCALED_5 : RESCALED_6) {
      const least = command === S.acceleration && this.get(command) > 0 ? 1 : 0;
      const scaled = Math.max(least, Math.floor(this.get(command) * ratio));
      this.#values.set(command, this.isFirmware5 ? scaled : (factory.get(command) ?? 0));
    }
  }

  /** The far end stays at the same place on the stage. */
  #shiftLimits(by: number): void {
    for (const command of this.isFirmware5 ? [S.max] : [S.max, S.min]) {
      this.#values.set(command, this.get(command) + by);
    }
  }
}
