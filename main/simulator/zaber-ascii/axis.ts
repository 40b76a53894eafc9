import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import { Carriage } from '../motion/carriage';
import type { Phase, Ramp } from '../motion/trapezoid';
import {
  ACCELERATION_FACTOR,
  factorySettings,
  perMicrostep,
  SPEED_FACTOR,
  type Setting,
} from './axis-settings';
import type { AsciiAxisSpec } from './models';
import type { Timeline } from './timeline';

/** How far beyond the nominal travel the limit sensors sit, in mm. */
const SENSOR_MARGIN = 0.05;

type Activity = 'move' | 'home' | 'stop' | 'knob' | 'stream';

/** One motor. The carriage is in mm or degrees from the home sensor; the device sees only native positions. */
export class SimulatedAsciiAxis {
  readonly carriage: Carriage;
  readonly flags = new Set<string>();
  readonly slots = new Map<number, number>();
  /** Its path has changed. */
  readonly replanned = new Emitter();
  readonly rested = new Emitter();
  /** Something other than its stream has taken it over, or stopped it dead. */
  readonly seized = new Emitter<'takeover' | 'fault'>();
  settings: Map<string, Setting>;
  activity: Activity | undefined;
  parked = false;
  /** It is a member of a lockstep group. */
  linked = false;
  /** A servo that cannot settle hunts by this many counts around its target, and stays busy. */
  huntsBy = 0;
  /** The physical place that the device calls 0. */
  #zero = 0;
  #stallsNext = false;
  #cancelEnd: Cancel | undefined;

  constructor(
    readonly spec: AsciiAxisSpec,
    readonly firmware: number,
    private readonly time: Timeline,
  ) {
    this.carriage = new Carriage(spec.startsAt ?? spec.travel / 3);
    this.settings = factorySettings(spec, firmware);
    if (!spec.homed) this.loseReference();
  }

  /** Where it really is, in mm or degrees, whatever the device believes. */
  physicalAt(atMs?: number): number {
    this.time.advance();
    return this.carriage.positionAt(atMs ?? this.time.nowMs);
  }

  get isMoving(): boolean {
    this.time.advance();
    return this.activity !== undefined;
  }

  /** Stalls now if it is moving, and otherwise halfway through its next move. */
  stall(): void {
    this.time.advance();
    if (this.carriage.restsAtMs > this.time.nowMs) this.halt('FS');
    else this.#stallsNext = true;
  }

  /** Turns the knob, which moves it by this many mm or degrees. */
  nudge(distance: number): void {
    this.time.advance();
    if (this.parked || this.setting('knob.enable') === 0) return;
    this.moveTo(this.withinLimits(this.position + Math.round(distance / this.unit)), {}, 'knob');
    this.flags.add('NC');
  }

  /** Forces it out of place by hand. The encoder notices. */
  push(distance: number): void {
    this.time.advance();
    this.halt('WM', this.carriage.positionAt(this.time.nowMs) + distance);
  }

  /** As when a controller's stage is unplugged and plugged in again. */
  replug(): void {
    this.time.advance();
    this.halt('FZ');
    this.loseReference();
  }

  get unit(): number {
    return perMicrostep(this.spec, this.settings.get('resolution')?.value);
  }

  get position(): number {
    const hunting = this.activity ? this.huntsBy * Math.sin(this.time.nowMs) : 0;
    return Math.round(this.toNative(this.carriage.positionAt(this.time.nowMs)) + hunting) || 0;
  }

  /** In microsteps a second. */
  get velocity(): number {
    return this.carriage.velocityAt(this.time.nowMs) / this.unit;
  }

  toNative(physical: number): number {
    return (physical - this.#zero) / this.unit;
  }

  toPhysical(native: number): number {
    return this.#zero + native * this.unit;
  }

  setting(name: string): number {
    return this.settings.get(name)?.value ?? 0;
  }

  withinLimits(native: number): number {
    return Math.min(this.setting('limit.max'), Math.max(this.setting('limit.min'), native));
  }

  definePosition(native: number): void {
    this.#zero = this.carriage.positionAt(this.time.nowMs) - native * this.unit;
    if (this.flags.delete('WR')) this.flags.add('WH');
    this.replanned.emit();
  }

  /** A stepper then believes that it is at the far end, so that it can move only towards home. */
  loseReference(): void {
    this.definePosition(this.spec.resolution && !this.spec.rotary ? this.setting('limit.max') : 0);
    this.flags.delete('WH');
    this.flags.add('WR');
  }

  /** Native values; the settings stand in for those left out. */
  moveTo(target: number, native: { speed?: number; accel?: number }, activity: Activity = 'move'): void {
    this.#begin(activity);
    const restMs = this.carriage.moveTo(this.toPhysical(target), this.#ramp(native), this.time.nowMs);
    this.#endAt(restMs + this.setting('cloop.settle.period'));
  }

  home(): void {
    this.#begin('home');
    this.parked = false;
    const here = this.carriage.positionAt(this.time.nowMs);
    const sensor = this.spec.rotary ? Math.floor(here / 360 + 1e-9) * 360 : 0;
    const zero = sensor + this.setting('limit.home.offset') * this.unit;
    const ramp = this.#ramp({ speed: this.approachSpeed });
    this.#endAt(this.carriage.moveTo(zero, ramp, this.time.nowMs), () => {
      this.definePosition(0);
      this.flags.delete('WH');
    });
  }

  get approachSpeed(): number {
    return Math.min(this.setting('maxspeed'), this.setting('limit.approach.maxspeed'));
  }

  /** A second stop while slowing down halts it without a ramp. */
  stop(atOnce = this.activity === 'stop'): void {
    if (this.activity && this.activity !== 'stop') this.flags.add('NI');
    this.seized.emit('takeover');
    this.brake(atOnce);
  }

  /** Slows to rest, as when its stream has ended. */
  brake(atOnce = false): void {
    this.activity = 'stop';
    const rate = atOnce ? Infinity : (this.#ramp({}).decelerationPerS2 ?? Infinity);
    this.#endAt(this.carriage.stop(rate, this.time.nowMs));
  }

  halt(flag?: string, physical?: number): void {
    if (flag) this.flags.add(flag);
    this.seized.emit('fault');
    this.#cancelEnd?.();
    this.carriage.halt(this.time.nowMs, physical);
    this.replanned.emit();
    this.rest();
  }

  /** For a stream, which says itself when the axis is at rest. */
  follow(phases: readonly Phase[], end: number | undefined): void {
    if (this.activity !== 'stream') this.#begin('stream');
    const physical = end === undefined ? undefined : this.toPhysical(end);
    this.#endAt(this.carriage.follow(phases, this.time.nowMs, physical));
  }

  rest(): void {
    if (!this.activity) return;
    this.activity = undefined;
    this.rested.emit();
  }

  #begin(activity: Activity): void {
    if (this.activity) this.flags.add('NI');
    else this.flags.delete('NI');
    this.flags.delete('NC');
    this.flags.delete('WM');
    if (activity !== 'stream') this.seized.emit('takeover');
    this.activity = activity;
  }

  #ramp({ speed, accel }: { speed?: number; accel?: number }): Ramp {
    const rate = (native: number): number => (native * this.unit) / ACCELERATION_FACTOR || Infinity;
    const usual = this.flags.has('WR') ? this.approachSpeed : this.setting('maxspeed');
    return {
      speedPerS: ((speed ?? usual) * this.unit) / SPEED_FACTOR,
      accelerationPerS2: rate(accel ?? this.setting('motion.accelonly')),
      decelerationPerS2: rate(accel ?? this.setting('motion.decelonly')),
    };
  }

  #endAt(restMs: number, arrived?: () => void): void {
    const { time, spec } = this;
    this.#cancelEnd?.();
    const sensors = spec.rotary ? [] : [-SENSOR_MARGIN, spec.travel + SENSOR_MARGIN];
    // An axis that stands on a sensor may still drive off it.
    const sensorMs = Math.min(
      ...sensors.map((sensor, side) => {
        const atMs = this.carriage.reaches(sensor, time.nowMs) ?? Infinity;
        const outward = (this.carriage.positionAt(atMs + 1) - sensor) * (side === 0 ? -1 : 1) > 0;
        return outward ? atMs : Infinity;
      }),
    );
    if (this.#stallsNext && this.carriage.restsAtMs > time.nowMs && this.activity !== 'stop') {
      this.#stallsNext = false;
      this.#cancelEnd = time.at(Math.min(sensorMs, (time.nowMs + restMs) / 2), () => this.halt('FS'));
    } else if (sensorMs <= restMs) {
      const sensor = this.carriage.positionAt(sensorMs) < 0 ? sensors[0] : sensors[1];
      this.#cancelEnd = time.at(sensorMs, () => this.halt(this.flags.has('WR') ? undefined : 'WL', sensor));
    } else if (this.activity !== 'stream' && !(this.huntsBy > 0 && this.activity === 'move')) {
      this.#cancelEnd = time.at(restMs, () => {
        arrived?.();
        this.rest();
      });
    }
    this.replanned.emit();
  }
}
