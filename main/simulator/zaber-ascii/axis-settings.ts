import type { AsciiAxisSpec } from './models';

/** Native speed for one microstep a second, and native acceleration for one microstep a second squared. */
export const SPEED_FACTOR = 1.6384;
export const ACCELERATION_FACTOR = 1.6384e-4;

export interface Setting {
  value: number;
  /** Read-only without one. */
  range?: [min: number, max: number];
}

const LARGEST = 1_000_000_000;

export const switchSetting = (value: number): Setting => ({ value, range: [0, 1] });

export function perMicrostep(spec: AsciiAxisSpec, resolution: number | undefined): number {
  return spec.resolution && resolution
    ? (spec.perMicrostep * spec.resolution) / resolution
    : spec.perMicrostep;
}

/** What an axis holds when it leaves the factory, rescaled to this resolution. */
export function factorySettings(
  spec: AsciiAxisSpec,
  firmware: number,
  resolution = spec.resolution,
): Map<string, Setting> {
  const native = (value: number, factor = 1): number =>
    Math.round((value / perMicrostep(spec, resolution)) * factor);
  const speed = (perS: number): Setting => ({
    value: native(perS, SPEED_FACTOR),
    range: [1, native(spec.topSpeedPerS, SPEED_FACTOR)],
  });
  const ramp = (): Setting => ({
    value: native(spec.accelerationPerS2, ACCELERATION_FACTOR),
    range: [0, LARGEST],
  });
  const position = (value: number): Setting => ({ value, range: [-LARGEST, LARGEST] });
  const settings: Record<string, Setting | false> = {
    maxspeed: speed(spec.speedPerS),
    'limit.approach.maxspeed': speed(spec.approachPerS ?? spec.speedPerS / 2),
    'motion.accelonly': ramp(),
    'motion.decelonly': ramp(),
    'motion.index.dist': { value: native(10), range: [1, LARGEST] },
    'limit.min': position(spec.rotary ? -LARGEST : 0),
    'limit.max': position(spec.rotary ? LARGEST : native(spec.travel)),
    'limit.cycle.dist': spec.rotary === true && { value: native(360) },
    'limit.home.offset': firmware >= 727 && position(0),
    'knob.enable': switchSetting(1),
    'knob.dir': switchSetting(0),
    'knob.mode': switchSetting(0),
    'knob.maxspeed': speed(spec.speedPerS),
    'driver.current.run': { value: 42, range: [0, 100] },
    'driver.current.hold': { value: 20, range: [0, 100] },
    'driver.temperature': { value: 36.5 },
    'cloop.settle.period': firmware >= 700 && !resolution && { value: 0, range: [0, 10_000] },
    resolution: resolution !== undefined && { value: resolution, range: [1, 256] },
    peripheralid: spec.peripheralId !== undefined && { value: spec.peripheralId },
    'peripheral.id': spec.peripheralId !== undefined && firmware >= 709 && { value: spec.peripheralId },
    'peripheral.hw.modified': spec.peripheralId !== undefined &&
      firmware >= 724 && { value: Number(spec.modified ?? false) },
  };
  return new Map(Object.entries(settings).flatMap(([name, setting]) => (setting ? [[name, setting]] : [])));
}
