import { asNumber } from '../arguments';

/** `native` is microsteps, for a stage whose step size is not known. */
export type AxisUnit = 'mm' | 'deg' | 'native';

/** The travel of one full step of the motor, which holds at every resolution. */
export interface StepSize {
  unit: 'mm' | 'deg';
  perFullStep: number;
}

/** A linear motor has no steps: its native unit is one encoder count. */
export interface CountSize {
  unit: 'mm' | 'deg';
  perCount: number;
}

export type Quantity = 'position' | 'speed' | 'acceleration';

/** Microsteps, microsteps/s and microsteps/s² for one native unit of each quantity. */
export type NativeRates = Readonly<Record<Quantity, number>>;

export const FIRMWARE_5_RATES: NativeRates = { position: 1, speed: 9.375, acceleration: 11250 };
/** Firmware 7 keeps these. */
export const FIRMWARE_6_RATES: NativeRates = { position: 1, speed: 1 / 1.6384, acceleration: 10000 / 1.6384 };

const UNIT_WORDS: Record<AxisUnit, string> = { mm: 'mm', deg: '°', native: 'microsteps' };
const PER_TIME: Record<Quantity, string> = { position: '', speed: '/s', acceleration: '/s²' };

export function unitLabel(unit: AxisUnit, quantity: Quantity = 'position'): string {
  return UNIT_WORDS[unit] + PER_TIME[quantity];
}

/** Converts between an axis's unit and the whole numbers on the wire. */
export class Scale {
  readonly unit: AxisUnit;
  readonly microstep: number;

  constructor(
    size: StepSize | CountSize | undefined,
    resolution: number,
    private readonly rates: NativeRates,
  ) {
    this.unit = size?.unit ?? 'native';
    if (!size) this.microstep = 1;
    else this.microstep = 'perCount' in size ? size.perCount : size.perFullStep / resolution;
  }

  fromNative(native: number, quantity: Quantity = 'position'): number {
    return Number((native * this.rates[quantity] * this.microstep).toPrecision(14));
  }

  /** A speed or acceleration never rounds to 0, which would mean "stand still" or "no ramp". */
  toNative(value: number, quantity: Quantity = 'position'): number {
    asNumber(value, `The ${quantity}`);
    const size = Math.round(Math.abs(value) / this.microstep / this.rates[quantity]);
    const native = Math.sign(value) * (quantity === 'position' ? size : Math.max(1, size));
    return native === 0 ? 0 : native;
  }

  /** For messages, such as "12.5 mm". */
  describe(native: number, quantity: Quantity = 'position'): string {
    return `${Number(this.fromNative(native, quantity).toFixed(6))} ${unitLabel(this.unit, quantity)}`;
  }
}
