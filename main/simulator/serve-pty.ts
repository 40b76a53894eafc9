import { rmSync, symlinkSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { PRECISE_SPIN_MS } from '../clock';
import { openPseudoTerminal } from './pseudo-terminal';
import type { ServedWire } from './serve-tcp';
import type { SimulatedWire } from './wire';

/**
 * Serves a wire on a new pseudo-terminal. A program that opens it at the wrong baud rate is not understood.
 * The system hands a freed terminal's name to the next comer, so a `link` that goes with it is the safer endpoint.
 */
export async function servePty(wire: SimulatedWire, link?: string): Promise<ServedWire> {
  const terminal = await openPseudoTerminal();
  const { path } = terminal;
  // Never read from: it keeps the terminal alive between programs, and tells which rate they set.
  const observer = await SerialPort.binding.open({ path, baudRate: wire.baud, lock: false });
  if (link) symlinkSync(path, link);
  const host = wire.connect();

  let inOrder = Promise.resolve();
  terminal.input.on('data', (bytes: Buffer) => {
    const arrivedMs = wire.clock.nowMs();
    inOrder = inOrder.then(async () => {
      // macOS cannot tell the rate.
      host.rate = (await observer.getBaudRate().catch(() => ({ baudRate: wire.baud }))).baudRate;
      host.deliver(bytes, arrivedMs);
    });
  });
  terminal.input.on('error', (error) => host.lose(error));
  host.received.on((bytes) => {
    terminal.write(bytes);
    // A device needs no waking for the next command, and a precise clock stays awake for as long as it waits.
    wire.clock.after(PRECISE_SPIN_MS, () => undefined);
  });
  const released = new Promise((resolve) =>
    host.closed.on(() => {
      if (link) rmSync(link, { force: true });
      resolve(Promise.allSettled([terminal.close(), observer.close()]));
    }),
  );
  return {
    endpoint: link ?? path,
    async close() {
      await host.close();
      await released;
    },
  };
}
