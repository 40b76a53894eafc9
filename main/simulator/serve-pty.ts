import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { SerialPort } from 'serialport';
import { BenchlineError } from '../../shared/errors';
import type { ServedWire } from './serve-tcp';
import type { SimulatedWire } from './wire';

/** Node cannot make a pseudo-terminal itself. socat makes one, and says its name in its log. */
function terminalPath(socat: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = (cause: unknown): void => {
      const message = 'Pseudo-terminals need socat, on Linux or macOS. Install it, or serve on TCP instead.';
      reject(new BenchlineError('unsupported', message, { log }, { cause }));
    };
    socat.on('error', fail).on('exit', fail);
    socat.stderr.on('data', (chunk: Buffer) => {
      log += chunk.toString();
      const path = /PTY is (\S+)[^]*starting data transfer/.exec(log)?.[1];
      if (path) resolve(path);
    });
  });
}

/**
 * Serves a wire on a new pseudo-terminal. A program that opens it at the wrong baud rate is not understood.
 * The system hands a freed terminal's name to the next comer, so a `link` that goes with it is the safer endpoint.
 */
export async function servePty(wire: SimulatedWire, link?: string): Promise<ServedWire> {
  // Its own process group, so that Ctrl-C leaves the line up while its users stop their stages.
  const socat = spawn('socat', ['-d', '-d', `pty,raw,echo=0${link ? `,link=${link}` : ''}`, 'stdio'], {
    detached: true,
  });
  const exited = new Promise((resolve) => socat.on('close', resolve));
  const path = await terminalPath(socat);
  // Never read from: it keeps the terminal alive between programs, and tells which rate they set.
  const observer = await SerialPort.binding.open({ path, baudRate: wire.baud, lock: false });
  const host = wire.connect();

  let inOrder = Promise.resolve();
  socat.stdout.on('data', (bytes: Buffer) => {
    const arrivedMs = wire.clock.nowMs();
    inOrder = inOrder.then(async () => {
      // macOS cannot tell the rate.
      host.rate = (await observer.getBaudRate().catch(() => ({ baudRate: wire.baud }))).baudRate;
      host.deliver(bytes, arrivedMs);
    });
  });
  socat.stdin.on('error', (error) => host.lose(error));
  host.received.on((bytes) => socat.stdin.write(bytes));
  const released = new Promise((resolve) =>
    host.closed.on(() => {
      socat.kill();
      resolve(Promise.allSettled([observer.close(), exited]));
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
