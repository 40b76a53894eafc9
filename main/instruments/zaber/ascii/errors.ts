import { BenchlineError, hasCode } from '../../../../shared/errors';
import type { Recovery } from '../../../../shared/motion/remedy';
import { describeFlag, recoveryAdvice } from './flags';
import type { AsciiReply } from './reply';

const REASONS = new Map(
  Object.entries({
    AGAIN: 'it is too busy. Try again',
    BADAXIS: 'it has no such axis. Check the axis number',
    BADCOMMAND: 'it has no such command or setting',
    BADDATA: 'a value is out of range or malformed. Check the value',
    BADMESSAGEID: 'the message id is invalid',
    BADSPLIT: 'a part of the command was lost. Check the cable',
    DEVICEONLY: 'that is for the whole device, not for one axis',
    DRIVERDISABLED: 'its motor driver is off. Check its warnings and its power supply',
    FULL: `its storage is full. Erase a stored path, as with "stream buffer 1 erase" in its line's Terminal`,
    INACTIVE: 'its stage is not activated. Check the cable to the stage',
    LOCKSTEP: `the axis is linked to another in a lockstep group, which Benchline cannot move. Unless the two carry one load, send "lockstep 1 setup disable" to the device in its line's Terminal`,
    LONGWORD: 'a word is too long',
    NOACCESS: `that needs a higher access level. Send "set system.access 2" in its line's Terminal first`,
    PARKED: 'it is parked. Unpark it first',
    REMOTE: 'it is under EtherCAT control',
    STATUSBUSY: 'it is moving. Stop it, or wait',
  }),
);

const REMEDIES = new Map<string, Recovery>([
  ['DRIVERDISABLED', 'enable-driver'],
  ['INACTIVE', 'activate'],
]);

const advised = (text: string, remedy: Recovery | undefined): string =>
  remedy ? `${text} ${recoveryAdvice(remedy)}` : text;

export function rejectionMeaning(reason: string): string {
  return REASONS.get(reason) ?? `it gives the reason ${reason}. Look that up in its manual`;
}

export function checkAccepted(reply: AsciiReply, device: string, sent: string): AsciiReply {
  if (reply.accepted) return reply;
  // The words for an inactive stage are unconfirmed, but its flag is not.
  const inactive = reply.flag === 'FZ' && reply.axis !== 0;
  const reason = inactive ? 'INACTIVE' : reply.data;
  const remedy = REMEDIES.get(reason);
  const message = advised(`${device} refused "${sent}": ${rejectionMeaning(reason)}.`, remedy);
  throw new BenchlineError('command-rejected', message, {
    device,
    sent,
    reason,
    flag: reply.flag,
    ...(remedy && { remedy }),
  });
}

export function isRejection(error: unknown, ...reasons: string[]): error is BenchlineError {
  return hasCode(error, 'command-rejected') && reasons.some((reason) => reason === error.details.reason);
}

export function badReply(device: string, sent: string, reply: string): BenchlineError {
  const message = `${device} answered "${sent}" with "${reply}", which makes no sense. Check its cable and settings.`;
  return new BenchlineError('bad-reply', message, { device, sent, reply });
}

export function numbersIn(reply: AsciiReply, count: number, device: string, sent: string): number[] {
  const { data } = reply;
  if (data === 'NA' && reply.flag === 'FZ') checkAccepted({ ...reply, accepted: false }, device, sent);
  const words = data.split(' ');
  if (words.length === count && words.every((word) => /^-?\d+(\.\d+)?$/.test(word))) return words.map(Number);
  throw badReply(device, sent, data);
}

export function numberIn(reply: AsciiReply, device: string, sent: string): number {
  return numbersIn(reply, 1, device, sent)[0] ?? NaN;
}

export function faultError(device: string, flag: string): BenchlineError {
  const { meaning, remedy } = describeFlag(flag);
  const message = advised(`${device} did not finish its move. ${meaning}`, remedy);
  return new BenchlineError('move-failed', message, { device, flag });
}

export function referenceLost(device: string): BenchlineError {
  const message = `${device} has lost its position, as after a power cut. Home it.`;
  return new BenchlineError('not-homed', message, { device, flag: 'WR' });
}

export function takenOver(device: string): BenchlineError {
  const message = `${device} was stopped or moved by a knob, a joystick or another command before it finished.`;
  return new BenchlineError('move-interrupted', message, { device });
}

export function addressConflict(address: number): BenchlineError {
  const message = `More than one Zaber device has the number ${address}, as new ones do. Renumber the chain (the Renumber button, or "benchline renumber"), then check which axis is which.`;
  return new BenchlineError('address-conflict', message, { address });
}
