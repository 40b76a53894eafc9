import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync, readFileSync, writeSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { BenchlineError } from '../../shared/errors';
import { systemCode } from '../files/file-error';

/** The devices' end of a pseudo-terminal. A program opens `path` as it would a serial port. */
export interface PseudoTerminal {
  path: string;
  input: Readable;
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

const LINUX_UNLOCK_IOCTL = '0x40045431';

/** Holds the terminal in this process, so that no relay delays the bytes. Node has no ioctl, so socat unlocks it. */
async function holdTerminal(): Promise<PseudoTerminal> {
  const fd = openSync('/dev/ptmx', constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  try {
    const index = /^tty-index:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'))?.[1];
    const unlock = spawn('socat', ['-u', 'OPEN:/dev/null', `FD:3,ioctl-intp=${LINUX_UNLOCK_IOCTL}:0`], {
      stdio: ['ignore', 'ignore', 'ignore', fd],
    });
    const [status] = (await once(unlock, 'close')) as [number | null];
    if (index === undefined || status !== 0) throw new Error('The terminal has no name, or stays locked.');
    const input = new ReadStream(fd);
    const closed = new Promise<void>((resolve) => input.on('close', () => resolve()));
    return {
      path: `/dev/pts/${index}`,
      input,
      write(bytes) {
        try {
          if (!input.destroyed) writeSync(fd, bytes);
        } catch (error) {
          // A port that nobody reads loses what does not fit.
          if (systemCode(error) !== 'EAGAIN') input.destroy(error as Error);
        }
      },
      close: () => {
        input.destroy();
        return closed;
      },
    };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** socat makes the terminal, says its name in its log, and passes the bytes on. */
export function relayTerminal(): Promise<PseudoTerminal> {
  // Its own process group, so that Ctrl-C leaves the line up while its users stop their stages.
  const socat = spawn('socat', ['-d', '-d', 'pty,raw,echo=0', 'stdio'], { detached: true });
  const closed = new Promise<void>((resolve) => socat.on('close', () => resolve()));
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = (cause: unknown): void => {
      const message = 'Pseudo-terminals need socat, on Linux or macOS. Install it, or serve on TCP instead.';
      reject(new BenchlineError('unsupported', message, { log }, { cause }));
    };
    socat.on('error', fail).on('exit', fail);
    socat.stdin.on('error', (error) => socat.stdout.destroy(error));
    socat.stderr.on('data', (chunk: Buffer) => {
      log += chunk.toString();
      const path = /PTY is (\S+)[^]*starting data transfer/.exec(log)?.[1];
      if (!path) return;
      resolve({
        path,
        input: socat.stdout,
        write: (bytes) => void socat.stdin.write(bytes),
        close: () => {
          socat.kill();
          return closed;
        },
      });
    });
  });
}

/** The relay serves where the terminal cannot be held: on macOS, and in sandboxes without a full /proc. */
export function openPseudoTerminal(): Promise<PseudoTerminal> {
  return process.platform === 'linux' ? holdTerminal().catch(relayTerminal) : relayTerminal();
}
