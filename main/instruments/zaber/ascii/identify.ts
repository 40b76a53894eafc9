import type { Channel } from './channel';
import { noReply } from './channel';
import { addressConflict, badReply } from './errors';
import { firmwareNumber, SINCE } from './firmware';
import type { AsciiReply } from './reply';

/** Every device answers this, if only with a rejection, and no two with the same number. */
export const ROLL_CALL = 'get system.serial';
const SECOND_ANSWER_MS = 30;

export interface DeviceFacts {
  productId: number;
  firmware: string;
  firmwareNumber: number;
  serialNumber: string | undefined;
  axes: AxisFacts[];
}

export interface AxisFacts {
  /** Only on a controller. */
  peripheralId: number | undefined;
  /** A linear motor has none. */
  resolution: number | undefined;
  modified: boolean;
}

/** The same serial number twice is a doubled reply, not a second device. */
export function checkNoConflict(replies: readonly AsciiReply[]): void {
  for (const reply of replies) {
    const rival = (other: AsciiReply): boolean =>
      other !== reply && other.address === reply.address && (other.data !== reply.data || !reply.accepted);
    if (replies.some(rival)) throw addressConflict(reply.address);
  }
}

export async function readResolution(axis: Channel, signal?: AbortSignal): Promise<number | undefined> {
  return (await axis.settingIfAny(['resolution'], signal)) || undefined;
}

async function readProductId(device: Channel, signal?: AbortSignal): Promise<number> {
  return (await device.settingIfAny(['deviceid'], signal)) ?? device.number('get device.id', signal);
}

async function readPeripheralId(axis: Channel, signal?: AbortSignal): Promise<number | undefined> {
  return (await axis.settingIfAny(['peripheralid', 'peripheral.id'], signal)) || undefined;
}

async function readModified(
  channel: Channel,
  part: 'device' | 'peripheral',
  signal?: AbortSignal,
): Promise<boolean> {
  return (await channel.settingIfAny([`${part}.hw.modified`], signal)) === 1;
}

async function callOne({ link, address, label }: Channel, signal?: AbortSignal): Promise<AsciiReply> {
  const gathering = { quietMs: SECOND_ANSWER_MS };
  const replies = await link.request({ address, text: ROLL_CALL }, { signal, gathering });
  checkNoConflict(replies);
  if (!replies[0]) throw noReply(link, label, ROLL_CALL);
  return replies[0];
}

/** With reads only. `rollCall` is the device's answer to a broadcast, where there was one. */
export async function identify(
  channel: Channel,
  rollCall?: AsciiReply,
  signal?: AbortSignal,
): Promise<DeviceFacts> {
  const serial = rollCall ?? (await callOne(channel, signal));
  const productId = await readProductId(channel, signal);
  const { data: firmware } = await channel.send('get version', { signal });
  const version = firmwareNumber(firmware);
  if (version === undefined) throw badReply(channel.label, 'get version', firmware);
  const axisCount = (await channel.settingIfAny(['system.axiscount'], signal)) ?? 0;
  const axes: AxisFacts[] = [];
  let deviceModified: boolean | undefined;
  for (let number = 1; number <= Math.min(axisCount, 9); number++) {
    const axis = channel.to(number, channel.label);
    const peripheralId = await readPeripheralId(axis, signal);
    const modified =
      version >= SINCE.modifiedSetting &&
      (peripheralId === undefined
        ? (deviceModified ??= await readModified(channel, 'device', signal))
        : await readModified(axis, 'peripheral', signal));
    axes.push({ peripheralId, resolution: await readResolution(axis, signal), modified });
  }
  const serialNumber = serial.accepted ? serial.data : undefined;
  return { productId, firmware, firmwareNumber: version, serialNumber, axes };
}

/** Whether the same device, with the same stages, still answers at its address. */
export async function isSameDevice(
  device: Channel,
  facts: DeviceFacts,
  signal?: AbortSignal,
): Promise<boolean> {
  const serial = await device.send(ROLL_CALL, { signal, allowRejection: true });
  if ((serial.accepted ? serial.data : undefined) !== facts.serialNumber) return false;
  if ((await readProductId(device, signal)) !== facts.productId) return false;
  for (const [index, { peripheralId }] of facts.axes.entries()) {
    const axis = device.to(index + 1, device.label);
    if (peripheralId !== undefined && (await readPeripheralId(axis, signal)) !== peripheralId) return false;
  }
  return true;
}
