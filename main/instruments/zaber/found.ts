import { hasCode } from '../../../shared/errors';
import { countOf } from '../../../shared/imported';
import type { FoundMotor } from '../../../shared/motion/found';
import { findProduct } from '../../../shared/zaber/products';
import type { Axis } from '../motion/axis';
import type { Seen } from '../protocol';
import { AsciiDevice } from './ascii/device';
import type { ZaberDevice } from './line';

/** What sits at one axis number. */
type Socket = FoundMotor | 'lamp' | 'empty' | 'other';

function motorOf({ model, productId, stockSize, modified }: Axis, axis: number): FoundMotor {
  const deck = (['upper', 'lower'] as const).find((word) => model.endsWith(` ${word}`));
  return { axis, model, productId, size: stockSize, modified: modified || undefined, deck };
}

async function askAscii(device: AsciiDevice, number: number, signal?: AbortSignal): Promise<Socket> {
  const channel = device.channel.to(number, device.channel.label);
  const setting = (...names: string[]): Promise<number | undefined> =>
    channel.settingIfAny(names, signal).catch((error: unknown) => {
      if (!hasCode(error, 'command-rejected')) throw error;
      return undefined;
    });
  const motor = motorOf(device.axis(number), number);
  const holdsNoStage = async (): Promise<boolean> =>
    motor.productId === device.identity.productId && (await setting('peripheralid', 'peripheral.id')) === 0;
  const max = await setting('limit.max');
  if (max === undefined) {
    if ((await setting('lamp.status')) !== undefined) return 'lamp';
    // A stage that awaits activation tells nothing, and only an axis on the bench can be activated.
    if ((await channel.send('', { signal, allowRejection: true })).flag === 'FZ') return motor;
    return (await holdsNoStage()) ? 'empty' : 'other';
  }
  const isController = findProduct(device.identity.productId) !== undefined && !motor.size;
  const vacant = (isController && (await holdsNoStage())) || undefined;
  return {
    ...motor,
    vacant,
    resolution: (await setting('resolution')) || undefined,
    travelMicrosteps: max - ((await setting('limit.min')) ?? 0),
    turnMicrosteps: (!motor.size && (await setting('limit.cycle.dist'))) || undefined,
  };
}

async function askBinary(axis: Axis, signal?: AbortSignal): Promise<Socket> {
  const [min, max] = (await axis.motion({ signal })).travel;
  const travelMicrosteps = Math.round((max - min) / axis.microstep);
  return { ...motorOf(axis, 1), resolution: axis.resolution, travelMicrosteps };
}

function describeMotors(motors: readonly FoundMotor[]): string {
  const [first] = motors;
  const unknown = motors.some(({ modified }) => modified) ? 'built to order' : 'of unknown step size';
  const known = motors.every(({ size, modified }) => size && !modified);
  if (motors.length > 1) return `${motors.length} axes${known ? '' : ` ${unknown}`}`;
  if (!first) return '';
  return known ? (first.size?.unit === 'deg' ? 'Rotary stage' : 'Linear stage') : `Stage ${unknown}`;
}

function describeSockets(sockets: readonly Socket[], motors: readonly FoundMotor[]): string {
  if (sockets.length === 0) return 'No motor, such as a joystick';
  const count = (matches: (socket: Socket) => boolean, noun: string): string[] => {
    const { length } = sockets.filter(matches);
    return length > 0 ? [countOf(length, noun)] : [];
  };
  const others = [
    ...count((socket) => socket === 'lamp', 'lamp channel'),
    ...count(
      (socket) => (typeof socket === 'string' ? socket === 'empty' : socket.vacant === true),
      'empty socket',
    ),
    ...count((socket) => socket === 'other', 'motorless channel'),
  ];
  const leftOut = others.length > 0 ? `Left out: ${others.join(' and ')}` : '';
  return [describeMotors(motors), leftOut].filter(Boolean).join('. ');
}

/** With reads only. Lamps and empty sockets have axis numbers too, and are told from motors here. */
export async function describeFound(device: ZaberDevice, signal?: AbortSignal): Promise<Seen> {
  const sockets: Socket[] = [];
  for (const [index, axis] of device.axes.entries())
    sockets.push(
      await (device instanceof AsciiDevice ? askAscii(device, index + 1, signal) : askBinary(axis, signal)),
    );
  const motors = sockets.filter((socket) => typeof socket !== 'string');
  const fitted = motors.filter(({ vacant }) => !vacant);
  const { model, firmware, serialNumber } = device.identity;
  return {
    address: device.address,
    model,
    firmware,
    serialNumber,
    description: describeSockets(sockets, fitted),
    axes: fitted.map(({ axis }) => device.axis(axis).unit),
    motors,
  };
}
