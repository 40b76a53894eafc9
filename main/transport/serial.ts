import type { SerialPort } from 'serialport';
import { promisify } from 'node:util';
import { sleep, systemClock } from '../clock';
import { serialOpenError } from './serial-errors';
import { LinuxSerialTransport, type LinuxPort } from './serial-linux';
import { controlLines, portOptions, type SerialSettings } from './serial-settings';
import { Transport } from './transport';

/** The system can hold a port for a moment after its last user closed it. */
const BUSY_RETRIES = 6;
const BUSY_RETRY_MS = 100;

class SerialTransport extends Transport {
  constructor(private readonly port: SerialPort) {
    super(port.path, port.baudRate);
    port.on('data', (bytes: Buffer) => this.received.emit(bytes));
    port.on('error', (error) => this.lose(error));
    port.on('close', () => this.lose(new Error('the adapter was unplugged')));
  }

  protected send(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      // The stream never calls back for a write that is pending when the port closes.
      const stopListening = this.closed.on(reject);
      this.port.write(Buffer.from(bytes), (error) => {
        stopListening();
        if (error) reject(error);
        else resolve();
      });
    });
  }

  protected release(): Promise<void> {
    return promisify(this.port.close.bind(this.port))();
  }
}

export async function openSerial(
  path: string,
  baud: number,
  settings: SerialSettings,
  signal?: AbortSignal,
): Promise<Transport> {
  // Loading it takes as long as the rest of the program, so a start without a port is spared that.
  const { SerialPort } = await import('serialport');
  for (let attempt = 0; ; attempt++) {
    const port = new SerialPort({ path, baudRate: baud, ...portOptions(settings), autoOpen: false });
    try {
      await promisify(port.open.bind(port))();
      const levels = controlLines(settings);
      // A virtual port has no such lines, and works without them.
      if (levels) await port.port?.set(levels).catch(() => undefined);
      // The stream reads nothing until it has a listener.
      if (process.platform === 'linux') return new LinuxSerialTransport(port.port as LinuxPort, path, baud);
      return new SerialTransport(port);
    } catch (cause) {
      const error = serialOpenError(path, cause);
      if (error.code !== 'port-busy' || attempt === BUSY_RETRIES) throw error;
      await sleep(systemClock, BUSY_RETRY_MS, signal);
    }
  }
}
