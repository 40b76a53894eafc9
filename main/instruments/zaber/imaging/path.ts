import { distance, subtract, type Xy } from '../../../../shared/plate/xy';
import type { Drive } from '../../../../shared/scan/plan';
import { clamp } from '../../../../shared/numbers';
import { FIRMWARE_6_RATES } from '../../../../shared/motion/units';
import { streamAction } from '../ascii/stream';
import { toMm, toNative, type Stage } from './rig';

/** Rounded down, so that it never passes the axis's own limit. */
function nativeRate(microstepsPerTime: number, quantity: 'speed' | 'acceleration'): number {
  return clamp(Math.floor(microstepsPerTime / FIRMWARE_6_RATES[quantity] + 1e-3), 1, 2 ** 31 - 1);
}

export function driveActions(drive: Drive, microstepsPerMm: number): [speed: string, acceleration: string] {
  return [
    streamAction.speed(nativeRate(drive.speedMmPerS * microstepsPerMm, 'speed')),
    streamAction.acceleration(nativeRate(drive.accelerationMmPerS2 * microstepsPerMm, 'acceleration')),
  ];
}

/** Words a path as stream actions. Each line ends on the microstep nearest its place, so no error adds up. */
export class PathWriter {
  #inForce: string[] = [];

  /** Relative lines let one stored buffer serve every pass of the same shape. */
  constructor(
    private readonly stage: Stage,
    public at: Xy,
    private readonly kind: 'relative' | 'absolute',
  ) {}

  get atMm(): Xy {
    return toMm(this.stage, this.at);
  }

  /** What follows must not depend on the speeds that came before. */
  startAfresh(): void {
    this.#inForce = [];
  }

  lineTo(placeMm: Xy, drive: Drive): string[] {
    const to = toNative(this.stage, placeMm);
    const length = distance(this.at, to);
    if (length === 0) return [];
    // A stream measures its path in microsteps, whose size may differ between X and Y.
    const wanted = driveActions(drive, length / distance(this.atMm, toMm(this.stage, to)));
    const changes = wanted.filter((action) => !this.#inForce.includes(action));
    const line =
      this.kind === 'relative' ? streamAction.lineBy(subtract(to, this.at)) : streamAction.lineTo(to);
    this.#inForce = wanted;
    this.at = to;
    return [...changes, line];
  }
}
