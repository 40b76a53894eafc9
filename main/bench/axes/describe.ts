import type { AxisConfig } from '../../../shared/bench/axis-config';
import type { AxisDescription, Span } from '../../../shared/bench/axis-state';
import { clamp } from '../../../shared/numbers';
import type { MotionAxis, AxisMotion, AxisStatus } from '../../instruments/motion/axis';

/** What a device said about one axis. It outlives the driver, so that a screen can show the last known values. */
export type AxisFacts = AxisMotion &
  Pick<
    AxisDescription,
    | 'model'
    | 'stockSize'
    | 'modified'
    | 'parksWholeDevice'
    | 'productId'
    | 'resolution'
    | 'unit'
    | 'microstep'
  >;

export function factsOf(driver: MotionAxis, motion: AxisMotion): AxisFacts {
  const { productId, model, stockSize, modified, parksWholeDevice, resolution, unit, microstep } = driver;
  return { ...motion, model, stockSize, modified, parksWholeDevice, productId, resolution, unit, microstep };
}

export function describeAxis(config: AxisConfig, facts: AxisFacts, status: AxisStatus): AxisDescription {
  const { name, role, line, address, axis = 1 } = config;
  const model = (config.stepSizeFor === facts.productId && config.model) || facts.model;
  const softLimits = { mm: config.limitsMm, deg: config.limitsDeg, native: undefined }[facts.unit];
  const [low, high] = softLimits ?? facts.travel;
  const allowed: Span = [clamp(low, ...facts.travel), clamp(high, ...facts.travel)];
  const { homed, parked } = status;
  return { ...facts, name, role, line, address, axis, model, softLimits, allowed, homed, parked };
}
