import { REMEDY_LABELS, type Recovery } from '../../../../shared/motion/remedy';
import type { AxisWarning } from '../../motion/axis';

const MEANINGS = new Map(
  Object.entries({
    FF: 'The controller had a critical error. Switch it off and on.',
    FN: 'The controller does not support this stage.',
    FZ: 'The stage was plugged in, unplugged or swapped. Check its cable.',
    FH: 'The emergency stop is pressed. Release it.',
    FV: 'The supply voltage is too high or too low, so the motor is off. Check the power supply.',
    FO: 'The motor driver is switched off.',
    FC: 'The motor drew too much current. Check its cable.',
    FM: 'The motor is too hot. Let it cool.',
    FD: 'The motor driver is off, usually from overheating. Let it cool.',
    FQ: 'The encoder could not be read, so the position is doubtful. Home the stage.',
    FI: 'The encoder index was not where it should be. Home the stage.',
    FA: 'The encoder signal is out of step. Check the stage for dirt, then home it.',
    FR: 'The motor was overloaded for too long. Lower the load or the acceleration.',
    FS: 'It stalled. Check for an obstacle, or lower the speed or the load.',
    FB: 'A stored path could not run, as it leaves the travel. Check the limits.',
    FP: 'It left its planned path. Check for an obstacle, or lower the speed.',
    FE: 'A limit sensor was not reached or is faulty. Check for an obstacle.',
    FT: 'Two linked axes drifted too far apart. Check for an obstacle, then home them.',
    WL: 'A limit sensor ended a move early. Home the stage.',
    WV: 'The supply voltage is out of range. Check the power supply.',
    WT: 'The controller is too hot. Give it more air.',
    WS: 'It stalled and recovered. Check the load.',
    WM: 'It was pushed out of position while at rest.',
    WP: 'The stored calibration does not suit this stage.',
    WR: 'It does not know where it is. Home it.',
    WH: 'It has a position but was never homed. Home it.',
    NC: 'It was moved with its knob.',
    NI: 'A move was cut short by a stop or another move.',
    ND: 'A path slowed down because its commands came too late.',
    NR: 'A value was rounded.',
    NT: 'A value was cut short.',
    NU: 'A change of setting or a reset is pending.',
    NJ: 'The joystick is being calibrated.',
    NB: 'It is in firmware update mode.',
  }),
);

/** Once the cause is gone, firmware 7 keeps the driver off until it is told otherwise. */
const DRIVER_OFF_FLAGS = ['FH', 'FV', 'FO', 'FC', 'FM', 'FD', 'FR'];

export const RECOVERY_COMMANDS: Record<Recovery, string> = {
  'enable-driver': 'driver enable',
  activate: 'activate',
};

export function recoveryAdvice(remedy: Recovery): string {
  return `Then press "${REMEDY_LABELS[remedy]}" on the Motion screen, or send "${RECOVERY_COMMANDS[remedy]}".`;
}

export function describeFlag(flag: string): AxisWarning {
  const kind = flag.startsWith('F') ? 'fault' : flag.startsWith('W') ? 'warning' : 'note';
  const meaning = MEANINGS.get(flag) ?? `It shows the ${kind} ${flag}. Look that up in its manual.`;
  const remedy = flag === 'FZ' ? 'activate' : DRIVER_OFF_FLAGS.includes(flag) ? 'enable-driver' : undefined;
  return remedy ? { flag, meaning, remedy } : { flag, meaning };
}

/** The motion that ended with such a flag has failed. */
export function isFault(flag: string | undefined): flag is string {
  return flag !== undefined && (flag.startsWith('F') || flag === 'WL');
}

export function showsHomed(flags: readonly (string | undefined)[]): boolean {
  return !flags.includes('WR') && !flags.includes('WH');
}
