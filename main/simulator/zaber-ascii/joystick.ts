import type { SimulatedAsciiAxis } from './axis';
import type { SimulatedAsciiDevice } from './device';

/** The stick of an X-JOY3. It sends ordinary moves down the chain, so a stage shows no sign of manual control. */
export class SimulatedJoystick {
  constructor(readonly device: SimulatedAsciiDevice) {}

  /** From -1 to 1 of the axis's speed; 0 lets go. */
  deflect(axis: SimulatedAsciiAxis, fraction: number): void {
    this.device.time.advance();
    if (axis.parked) return;
    if (fraction === 0) return axis.stop(false);
    const speed = Math.max(1, Math.abs(fraction) * axis.setting('maxspeed'));
    axis.moveTo(axis.withinLimits(fraction * Infinity), { speed });
  }
}
