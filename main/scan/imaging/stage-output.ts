import { AsciiDevice } from '../../instruments/zaber/ascii/device';
import type { ImagingBench } from './rig';

/** Switches a digital output of the X axis's device. Undefined where that has no such output. */
export async function stageOutput(
  bench: ImagingBench,
  channel: number,
): Promise<((on: boolean) => Promise<void>) | undefined> {
  const device = bench.axes.byRole('x')?.device;
  if (!(device instanceof AsciiDevice) || (await device.io.counts()).digitalOutputs < channel)
    return undefined;
  return (on) => device.io.setDigitalOutput(channel, on);
}
