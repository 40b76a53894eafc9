import { BenchlineError } from '../../../../shared/errors';
import type { Xy } from '../../../../shared/plate/xy';
import { AsciiAxis } from '../ascii/axis';
import { AsciiDevice } from '../ascii/device';
import type { ImagingBench } from '../../motion/imaging';

/** Axes of one device that runs streams and triggers. */
export interface Streamed<Axes extends AsciiAxis[] = AsciiAxis[]> {
  device: AsciiDevice;
  axes: Axes;
}

export type Stage = Streamed<[x: AsciiAxis, y: AsciiAxis]>;

export function unsupported(message: string): never {
  throw new BenchlineError('unsupported', message);
}

async function hasStreams(device: AsciiDevice): Promise<boolean> {
  const { streams, triggers } = await device.capabilities();
  return streams > 0 && triggers >= 2;
}

export async function streamedStage({ axes }: ImagingBench): Promise<Stage | undefined> {
  const x = axes.byRole('x');
  const y = axes.byRole('y');
  if (!(x?.device instanceof AsciiDevice) || x.device !== y?.device) return undefined;
  if (!(x.driver instanceof AsciiAxis && y.driver instanceof AsciiAxis)) return undefined;
  const usable = (await hasStreams(x.device)) && (await x.device.io.counts()).digitalOutputs > 0;
  return usable ? { device: x.device, axes: [x.driver, y.driver] } : undefined;
}

/** The focus must be a device of its own, with an input for the camera's exposure signal. */
export async function streamedFocus({ axes }: ImagingBench): Promise<Streamed<[AsciiAxis]> | undefined> {
  const { device, driver } = axes.byRole('focus') ?? {};
  if (!(device instanceof AsciiDevice && driver instanceof AsciiAxis)) return undefined;
  if (device === axes.byRole('x')?.device) return undefined;
  const usable = (await hasStreams(device)) && (await device.io.counts()).digitalInputs > 0;
  return usable ? { device, axes: [driver] } : undefined;
}

export function toNative({ axes: [x, y] }: Stage, [xMm, yMm]: Xy): Xy {
  return [x.scale.toNative(xMm), y.scale.toNative(yMm)];
}

export function toMm({ axes: [x, y] }: Stage, [xNative, yNative]: Xy): Xy {
  return [x.scale.fromNative(xNative), y.scale.fromNative(yNative)];
}
