import { BenchlineError, hasCode } from '../../../../shared/errors';
import { describeFlag } from './flags';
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
    FULL: 'its storage is full. Erase a stored path',
    INACTIVE: 'its stage is not activated. Check the cable to the stage',
    LOCKSTEP: 'the axis is linked to another in a lockstep group. Dissolve the group first',
    LONGWORD: 'a word is too long',
    NOACCESS: 'that needs a higher access level',
    PARKED: 'it is parked. Unpark it first',
    REMOTE: 'it is under EtherCAT control',
    STATUSBUSY: 'it is moving. Stop it, or wait',
  }),
);

export function rejectionMeaning(reason: string): string {
  return REASONS.get(reason) ?? `it gives the reason ${reason}. Look that up in its manual`;
}

export function checkAccepted(reply: AsciiReply, device: string, sent: string): AsciiReply {
  if (reply.accepted) return reply;
  const message = `${device} refused "${sent}": ${rejectionMeaning(reply.data)}.`;
  throw new BenchlineError('command-rejected', message, {
    device,
    sent,
    reason: reply.data,
    flag: reply.flag,
  });
}

export function isRejection(error: unknown, ...reasons: string[]): error is BenchlineError {
  return hasCode(error, 'command-rejected') && reasons.some((reason) => reason === error.details.reason);
}

export function badReply(device: string, sent: string, reply: string): BenchlineError {
  const message = `${device} answered "${sent}" with "${reply}", which makes no sense. Check its cable and settings.`;
  return new BenchlineError('bad-reply', message, { device, sent, reply });
}

export function numbersIn({ data }: AsciiReply, count: number, device: string, sent: string): number[] {
  const words = data.split(' ');
  if (words.length === count && words.every((word) => /^-?\d+(\.\d+)?$/.test(word))) return words.map(Number);
  throw badReply(device, sent, data);
}

export function numberIn(reply: AsciiReply, device: string, sent: string): number {
  return numbersIn(reply, 1, device, sent)[0] ?? NaN;
}

export function faultError(device: string, flag: string): BenchlineError {
  const message = `${device} did not finish its move. ${describeFlag(flag).meaning}`;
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
  const message = `More than one Zaber device has the number ${address}. Renumber the chain, then check which axis is which.`;
  return new BenchlineError('address-conflict', message, { address });
}
