import { BenchlineError, hasCode, type ErrorCode } from '../../../../shared/errors';
import { BINARY_COMMANDS as C, commandName, isQuery, startsMotion } from './command';

const CHECK_SUPPLY = 'Check the power supply and its cable.';
const BAD_SLOT = 'there is no such stored position. Choose one of the sixteen.';
const NOT_HOMED = 'it has not been homed. Home it first.';
const OUTSIDE = 'the target is outside its travel. Choose a nearer one, or home it first.';

/** Cause and remedy. Any other code below 255 means bad data for the command of that number. */
// prettier-ignore
const MEANINGS = new Map<number, readonly [text: string, code?: ErrorCode]>([
  [1, ['it did not find its home sensor. Check that nothing blocks the stage.', 'move-failed']],
  [14, [`its supply voltage is too low. ${CHECK_SUPPLY}`, 'device-fault']],
  [15, [`its supply voltage is too high. ${CHECK_SUPPLY}`, 'device-fault']],
  [18, ['the stored position is now outside its travel. Store it again.']],
  [20, [OUTSIDE]],
  [21, [OUTSIDE]],
  [22, ['the speed is above its limit. Choose a lower one.']],
  [50, ['it does not know its own product id. It needs service.', 'device-fault']],
  [53, ['it has no such setting.', 'unsupported']],
  [64, ['it has no such command in this firmware.', 'unsupported']],
  [65, ['it cannot park while it moves. Stop it first.']],
  [67, ['it is overheating. Let it cool, and check its current settings.', 'device-fault']],
  [255, ['it is busy. Wait, and check that its knob is at the centre.']],
  [257, ['it has a system error. Switch it off and on.', 'device-fault']],
  [401, ['its storage is full. Restore its defaults to make room.']],
  [701, ['there is no such register.']],
  [702, ['the register does not take that value.']],
  [1600, [BAD_SLOT]],
  [1601, [NOT_HOMED, 'not-homed']],
  [1700, [BAD_SLOT]],
  [1800, [BAD_SLOT]],
  [1801, [NOT_HOMED, 'not-homed']],
  [2146, ['the move is longer than its "Longest relative move" setting. Raise that, or move less.']],
  [3600, ['its settings are locked. Turn "Settings locked" off first.']],
  [4008, ['only a rotary stage can do without homing at the sensor.']],
  [4012, ['the polarity of its home sensor is fixed.']],
  [6501, ['it is parked. Unpark or home it first.']],
  [9001, ['its motor driver is disabled. Switch it off and on.', 'device-fault']],
  [9301, ['its stage is not activated. Check the motor cable, then switch it off and on.', 'device-fault']],
]);

export function errorMeaning(code: number): string {
  const known = MEANINGS.get(code)?.[0];
  if (known) return known;
  if (code >= 4000 && code <= 4015)
    return `mode bit ${code - 4000} is reserved in this firmware. Leave it off.`;
  if (code >= 2 && code <= 124)
    return `it does not take that value for "${commandName(code)}". Choose another.`;
  return 'the code is not a documented one. See its manual.';
}

/** These can come at any time, and say nothing about the command that happens to be in flight. */
export function isFault(code: number): boolean {
  return code === 1 || code === 14 || code === 15 || code === 67;
}

/** An error frame does not name its command, so a late one must not be blamed on the wrong command. */
export function mayAnswer(code: number, command: number): boolean {
  if (code === command) return true;
  if (isFault(code)) return false;
  if (code === 64 || code >= 9000 || (code >= 255 && code < 1600)) return true;
  if (code === 6501) return startsMotion(command) || command === C.stop;
  if (code === 3600) return !isQuery(command) && !startsMotion(command);
  // Firmware 6 also has one command for each mode bit.
  if (code >= 4000 && code <= 4015 && command > 100) return true;
  return Math.floor(code / 100) === command;
}

/** `command` is the one that was refused, or undefined for a fault that came unasked. */
export function deviceError(device: string, code: number, command?: number): BenchlineError {
  const what = command === undefined ? 'reports a fault' : `refused "${commandName(command)}"`;
  return new BenchlineError(
    MEANINGS.get(code)?.[1] ?? 'command-rejected',
    `${device} ${what} (error ${code}): ${errorMeaning(code)}`,
    { device, command, errorCode: code },
  );
}

/** Undefined for what this device or firmware does not have. */
export async function ifSupported(reading: Promise<number>): Promise<number | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (hasCode(error, 'unsupported')) return undefined;
    throw error;
  }
}
