import { fstatSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

/** Node's own class writes to a terminal, since a Windows console does not take plain UTF-8. */
const WRITER = `
const { parentPort, workerData: fd } = require('node:worker_threads');
const { writeSync } = require('node:fs');
const tty = require('node:tty');
const terminal = tty.isatty(fd) && new tty.WriteStream(fd).on('error', () => {});
const reply = (error) => parentPort.postMessage(error && { code: error.code, message: error.message });
function write(bytes) {
  try {
    while (bytes.length > 0) bytes = bytes.subarray(writeSync(fd, bytes));
    reply();
  } catch (error) {
    if (error.code === 'EAGAIN') setTimeout(write, 5, bytes);
    else reply(error);
  }
}
parentPort.on('message', (bytes) => (terminal ? terminal.write(bytes, reply) : write(bytes)));
`;

type Done = (error?: Error) => void;
type Chunks = { chunk: string | Uint8Array; encoding: BufferEncoding }[];

function moveToThread(stream: NodeJS.WriteStream, fd: number): void {
  let writer: Worker | undefined;
  let done: Done | undefined;
  const settle = (error?: Error): void => {
    writer?.unref();
    const tell = done;
    done = undefined;
    tell?.(error ? Object.assign(new Error(error.message), error) : undefined);
  };
  const write = (chunks: Chunks, callback: Done): void => {
    writer ??= new Worker(WRITER, { eval: true, workerData: fd, stdout: true, stderr: true })
      .on('message', settle)
      .on('error', settle);
    done = callback;
    // The command ends only when all has been written.
    writer.ref();
    const parts = chunks.map(({ chunk, encoding }) =>
      typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk,
    );
    writer.postMessage(new Uint8Array(Buffer.concat(parts)));
  };
  stream._writev = write;
  stream._write = (chunk: string | Uint8Array, encoding, callback) => write([{ chunk, encoding }], callback);
}

/** Not every handle that Windows gives a program can be asked what it is. */
function isFile(fd: number): boolean {
  try {
    return fstatSync(fd).isFile();
  } catch {
    return false;
  }
}

let moved = false;

/**
 * Node writes to a terminal or a pipe synchronously, so Ctrl-S or a reader that has stalled would stop steps, alarms
 * and the store with a valve open. From this call on, a thread waits in their place.
 */
export function writeOutputAside(): void {
  if (moved) return;
  moved = true;
  for (const stream of [process.stdout, process.stderr]) {
    if (!isFile(stream.fd)) moveToThread(stream, stream.fd);
  }
}
