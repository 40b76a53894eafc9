import { once } from 'node:events';
import { SerialPort } from 'serialport';
import { expect, test } from 'vitest';
import { openPseudoTerminal, relayTerminal } from '../../../main/simulator/pseudo-terminal';

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

function take(stream, count) {
  let bytes = Buffer.alloc(0);
  return new Promise((resolve) =>
    stream.on('data', (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length >= count) resolve(bytes);
    }),
  );
}

test.each([
  ["this platform's terminal", openPseudoTerminal],
  ['the relayed terminal', relayTerminal],
])('%s carries every byte both ways, unchanged', async (_name, open) => {
  const terminal = await open();
  const port = new SerialPort({ path: terminal.path, baudRate: 115200 });
  await once(port, 'open');
  try {
    port.write(EVERY_BYTE);
    expect(await take(terminal.input, 256)).toEqual(EVERY_BYTE);
    terminal.write(EVERY_BYTE);
    expect(await take(port, 256)).toEqual(EVERY_BYTE);
  } finally {
    // Linux reports the port's closing as a failed read.
    terminal.input.on('error', () => undefined);
    await new Promise((resolve) => port.close(resolve));
    await terminal.close();
  }
});
