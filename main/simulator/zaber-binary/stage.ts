import type { Cancel, Clock } from '../../clock';
import { Drive, type Leg } from './drive';
import type { BinaryStageSpec } from './models';
import { BIT, ERROR, refuseUnless, within, type Answer } from './protocol';
import { SETTING as S, type Settings } from './settings';

const IDLE = 0;
const HOME = 1;
const KNOB = 10;
const KNOB_JOG = 11;
const STALLED = 13;
const AT_SPEED = 22;
const STOP = 23;
const PARKED = 65;
/** How far anti-backlash and anti-stiction go below the target. */
const RUN_UP_STEPS = 10;

/** What a stage does: moves by command, and by its knob. A move that is replaced is never answered. */
export class SimulatedBinaryStage {
  /** As command 54 reports it. */
  status = IDLE;
  readonly drive: Drive;
  #knobIsTurned = false;
  #stopTracking: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly spec: BinaryStageSpec,
    private readonly settings: Settings,
    /** Sends a frame that nobody asked for. */
    private readonly announce: Answer,
  ) {
    this.drive = new Drive(clock, spec, settings);
    if (spec.homed) settings.setBit(BIT.referenced, true);
    else this.powerUp();
  }

  get isMoving(): boolean {
    return this.status !== IDLE && this.status !== STALLED && this.status !== PARKED;
  }

  get isParked(): boolean {
    return this.status === PARKED;
  }

  /** Where it really is, in mm or degrees from the home sensor. */
  physicalAt(atMs = this.clock.nowMs()): number {
    return this.drive.physicalAt(atMs);
  }

  /** Unless it was parked, it takes itself to be at the far end, wherever it is. */
  powerUp(): void {
    if (this.status === PARKED) return;
    this.drive.halt();
    this.#enter(IDLE);
    this.drive.position = this.settings.get(S.max);
    this.settings.setBit(BIT.referenced, false);
  }

  home(answer: Answer): void {
    refuseUnless(!this.#knobIsTurned, ERROR);
    this.#enter(HOME);
    this.#seekHome(() => answer(HOME, this.drive.position));
  }

  /** `command` is 18, 20 or 21, which is also its status and the code of its refusal. */
  moveTo(command: number, target: number, answer: Answer): void {
    const { settings } = this;
    this.#assertFree();
    const speed = settings.get(S.speed);
    refuseUnless(within(target, settings.get(S.min), settings.get(S.max)), command);
    refuseUnless(speed > 0, S.speed);
    const distance = target - this.drive.position;
    const runUp = RUN_UP_STEPS * settings.get(S.resolution);
    const fromBelow =
      (settings.bit(BIT.antiBacklash) && distance < 0) ||
      (settings.bit(BIT.antiStiction) && Math.abs(distance) < runUp);
    const legs = (fromBelow ? [Math.max(0, target - runUp), target] : [target]).map((to) => ({ to, speed }));
    this.#run(command, legs, () => answer(command, this.drive.position));
  }

  moveAtSpeed(speed: number, answer: Answer): void {
    this.#assertFree();
    refuseUnless(Math.abs(speed) <= this.settings.topSpeed, AT_SPEED);
    answer(AT_SPEED, speed);
    this.#runToLimit(AT_SPEED, speed, () => this.announce(9, this.drive.position));
  }

  stop(answer: Answer): void {
    refuseUnless(!this.#knobIsTurned, ERROR);
    if (!this.isMoving) return answer(STOP, this.drive.position);
    if (this.status === STOP && !this.settings.isFirmware5) this.drive.halt();
    this.#enter(STOP);
    this.drive.stop(this.#thenRest(() => answer(STOP, this.drive.position)));
  }

  park(parked: boolean): void {
    refuseUnless(!this.isMoving, PARKED);
    this.#enter(parked ? PARKED : IDLE);
  }

  /** A hand on the knob: -1 to 1 of full speed, and 0 to let go. On firmware 5 that locks the PC out. */
  turnKnob(fraction: number): void {
    const { settings } = this;
    if (settings.bit(BIT.noKnob) || this.status === PARKED) return;
    this.#knobIsTurned = settings.isFirmware5 && fraction !== 0;
    const top = settings.get(settings.isFirmware5 ? S.speed : S.knobSpeed);
    this.#runToLimit(KNOB, fraction * top * (settings.bit(BIT.knobReversed) ? -1 : 1), () => {
      if (!settings.isFirmware5) this.#reportKnob(KNOB);
    });
  }

  /** A short move by the knob, in mm or degrees. */
  nudge(distance: number): void {
    const { settings, drive } = this;
    const to = drive.position + Math.round((distance / this.spec.perFullStep) * settings.get(S.resolution));
    const status = settings.isFirmware5 ? KNOB : KNOB_JOG;
    this.#run(status, [{ to, speed: settings.get(S.speed) }], () => this.#reportKnob(status));
  }

  /** On firmware 6, pressing the knob stops the stage. */
  pressKnob(): void {
    this.stop((command) => this.#reportKnob(command));
  }

  /** Something blocks a stage that has an encoder. */
  stall(): void {
    this.drive.halt();
    this.#enter(STALLED);
    this.announce(STALLED, this.drive.position);
  }

  /** Stops, and sends an error that nobody asked for, such as 14 for a low supply. */
  fail(code: number): void {
    this.drive.halt();
    this.#enter(IDLE);
    this.announce(ERROR, code);
  }

  #assertFree(): void {
    refuseUnless(!this.#knobIsTurned, ERROR);
    refuseUnless(this.status !== PARKED, 6501);
  }

  #runToLimit(status: number, speed: number, onEnd: () => void): void {
    const { settings, drive } = this;
    const to =
      speed > 0
        ? Math.max(drive.position, settings.get(S.max))
        : Math.min(drive.position, settings.get(S.min));
    if (speed !== 0) return this.#run(status, [{ to, speed: Math.abs(speed) }], onEnd);
    this.#enter(status);
    drive.stop(this.#thenRest(onEnd));
  }

  #run(status: number, legs: Leg[], onEnd: () => void): void {
    this.#enter(status);
    this.drive.run(legs, this.#thenRest(onEnd), () => this.#seekHome(onEnd));
  }

  #seekHome(onEnd: () => void): void {
    this.drive.home((found) => {
      if (!found) return this.fail(HOME);
      this.settings.setBit(BIT.referenced, true);
      this.#thenRest(onEnd)();
    });
  }

  #thenRest(onEnd: () => void): () => void {
    return () => {
      this.#enter(IDLE);
      onEnd();
    };
  }

  #enter(status: number): void {
    this.status = status;
    this.#stopTracking?.();
    if (!this.isMoving) return;
    this.#stopTracking = this.clock.after(this.settings.get(S.trackingPeriod) || 250, () => {
      const tracked =
        this.settings.bit(BIT.tracking) && (this.settings.version >= 514 || status === AT_SPEED);
      if (status === KNOB) this.#reportKnob(KNOB);
      else if (tracked) this.announce(8, this.drive.position);
      this.#enter(status);
    });
  }

  #reportKnob(command: number): void {
    if (!this.settings.bit(BIT.noKnobTracking)) this.announce(command, this.drive.position);
  }
}
