import { clamp } from '../../../shared/numbers';
import type { Cancel, Clock } from '../../clock';
import { Carriage } from '../motion/carriage';
import type { BinaryStageSpec } from './models';
import { BIT } from './protocol';
import { SETTING as S, type Settings } from './settings';

/** One stretch of a move: to a position in microsteps, at a speed in the device's own unit. */
export interface Leg {
  to: number;
  speed: number;
}

/** A homed stage at position 0 stands just clear of its sensor. */
const SENSOR_STEPS = -0.5;
const END_CLEARANCE_STEPS = 20;

/** The motor, the home sensor and the position counter. The carriage counts full steps from home. */
export class Drive {
  homeSensorBroken = false;
  readonly #carriage: Carriage;
  /** Where the counter reads 0. */
  #zeroSteps = 0;
  #cancel: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly spec: BinaryStageSpec,
    private readonly settings: Settings,
  ) {
    this.#carriage = new Carriage((spec.startsAt ?? spec.travel / 3) / spec.perFullStep);
  }

  get position(): number {
    return Math.round((this.#steps - this.#zeroSteps) * this.settings.get(S.resolution));
  }

  /** Relabels the counter without moving. */
  set position(microsteps: number) {
    this.#zeroSteps = this.#steps - microsteps / this.settings.get(S.resolution);
  }

  /** Where it really is, in mm or degrees from home, whatever the counter says. */
  physicalAt(atMs: number): number {
    return this.#withinEndStops(this.#carriage.positionAt(atMs)) * this.spec.perFullStep;
  }

  /** Replaces whatever it was doing. `onSensor` is called instead of `onEnd` if it runs into the home sensor. */
  run([leg, ...rest]: readonly Leg[], onEnd: () => void, onSensor: () => void): void {
    if (!leg) return onEnd();
    const nowMs = this.clock.nowMs();
    const target = this.#zeroSteps + leg.to / this.settings.get(S.resolution);
    const restsAtMs = this.#carriage.moveTo(target, this.#ramp(leg.speed), nowMs);
    const tripsAtMs = this.settings.bit(BIT.noAutoHome)
      ? undefined
      : this.#carriage.reaches(SENSOR_STEPS, nowMs);
    if (tripsAtMs === undefined || this.#carriage.velocityAt(tripsAtMs) >= 0) {
      return this.#at(restsAtMs, () => this.run(rest, onEnd, onSensor));
    }
    this.#carriage.halt(tripsAtMs);
    this.#at(tripsAtMs, onSensor);
  }

  /** Seeks the sensor, advances by the home offset, and calls that 0. */
  home(onEnd: (found: boolean) => void): void {
    const { settings } = this;
    const ramp = this.#ramp(settings.get(S.homeSpeed) || settings.get(S.speed) || 1);
    const resolution = settings.get(S.resolution);
    const nowMs = this.clock.nowMs();
    if (this.homeSensorBroken) {
      const givesUpAt = this.#steps - (2 * settings.get(S.max)) / resolution;
      return this.#at(this.#carriage.moveTo(givesUpAt, ramp, nowMs), () => onEnd(false));
    }
    const offsetSteps = settings.get(S.homeOffset) / resolution;
    this.#at(this.#carriage.moveTo(SENSOR_STEPS, ramp, nowMs), () =>
      this.#at(this.#carriage.moveTo(offsetSteps, ramp, this.clock.nowMs()), () => {
        this.#zeroSteps = offsetSteps;
        onEnd(true);
      }),
    );
  }

  stop(onEnd: () => void): void {
    this.#at(this.#carriage.stop(this.#ramp(1).decelerationPerS2, this.clock.nowMs()), onEnd);
  }

  halt(): void {
    this.#cancel?.();
    this.#carriage.halt(this.clock.nowMs());
  }

  get #steps(): number {
    return this.#carriage.positionAt(this.clock.nowMs());
  }

  #withinEndStops(steps: number): number {
    const { rotary, travel, perFullStep } = this.spec;
    return rotary ? steps : clamp(steps, -END_CLEARANCE_STEPS, travel / perFullStep + END_CLEARANCE_STEPS);
  }

  #ramp(speed: number): { speedPerS: number; accelerationPerS2: number; decelerationPerS2: number } {
    const { settings } = this;
    const resolution = settings.get(S.resolution);
    const rate = (command: number): number =>
      (settings.get(command) * settings.accelerationUnit) / resolution || Infinity;
    return {
      speedPerS: (speed * settings.speedUnit) / resolution,
      accelerationPerS2: rate(S.acceleration),
      decelerationPerS2: rate(settings.isFirmware5 ? S.acceleration : S.deceleration),
    };
  }

  #at(atMs: number, callback: () => void): void {
    this.#cancel?.();
    this.#cancel = this.clock.after(atMs - this.clock.nowMs(), () => {
      // Against the end stop the motor slips, and the counter goes on without it.
      const reached = this.#withinEndStops(this.#steps);
      this.#zeroSteps -= this.#steps - reached;
      this.#carriage.halt(this.clock.nowMs(), reached);
      callback();
    });
  }
}
