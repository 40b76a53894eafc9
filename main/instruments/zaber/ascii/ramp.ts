import { FIRMWARE_6_RATES } from '../../../../shared/motion/units';
import type { Channel } from './channel';

/** Native values. A rate of 0 means no ramp. */
export interface Ramp {
  speed: number;
  accel: number;
  decel: number;
}

export async function readRamp(channel: Channel, signal?: AbortSignal): Promise<Ramp> {
  const speed = await channel.number('get maxspeed', signal);
  const accel = await channel.number('get accel', signal);
  return { speed, accel, decel: (await channel.settingIfAny(['motion.decelonly'], signal)) ?? accel };
}

/** From rest to rest. */
export function moveDurationMs(distance: number, { speed, accel, decel }: Ramp): number {
  const slowness = (rate: number): number => (rate === 0 ? 0 : 1 / (rate * FIRMWARE_6_RATES.acceleration));
  const rampS2 = (slowness(accel) + slowness(decel)) / 2;
  const peak = Math.min(speed * FIRMWARE_6_RATES.speed, Math.sqrt(Math.abs(distance) / rampS2));
  return peak > 0 ? 1000 * (Math.abs(distance) / peak + peak * rampS2) : 0;
}
