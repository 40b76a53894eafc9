import { onTestFinished } from 'vitest';
import { serveTcp } from '../../main/simulator/serve-tcp';
import type { SimulatedWire } from '../../main/simulator/wire';
import { openTransport } from '../../main/transport/open';
import { servePtyIn } from './served-demo';
import { tempDir } from './temp';

/** Closes it when the running test ends, latest first. */
export function closeAfterTest<T extends { close(): unknown }>(thing: T): T {
  onTestFinished(async () => void (await thing.close()));
  return thing;
}

/** Serves the wire for the running test: `{ endpoint, close }`. Closing it is a pulled adapter. */
export const onPty = async (wire: SimulatedWire) => closeAfterTest(await servePtyIn(tempDir(), wire));
export const onTcp = async (wire: SimulatedWire) => closeAfterTest(await serveTcp(wire));

/** A real serialport transport to the wire, closed when the test ends. The wire needs a real clock. */
export async function overPty(wire: SimulatedWire, baud = wire.baud) {
  return closeAfterTest(await openTransport((await onPty(wire)).endpoint, { baud }));
}

export async function overTcp(wire: SimulatedWire) {
  return closeAfterTest(await openTransport((await onTcp(wire)).endpoint, { baud: wire.baud }));
}
