import { sleep, systemClock } from '../clock';
import { serialOpenError } from './serial-errors';
import { LinuxSerialTransport } from './serial-linux';
import { PortableSerialTransport, type OpenPort } from './serial-portable';
import { controlLines, portOptions, type SerialSettings } from './serial-settings';
import type { Transport } from './transport';

/** The system can hold a port for a moment after its last user closed it. */
const BUSY_RETRIES = 6;
const BUSY_RETRY_MS = 100;

async function openPort(
  path: string,
  baudRate: number,
  settings: SerialSettings,
  signal?: AbortSignal,
): Promise<OpenPort> {
  // Loading it takes as long as the rest of the program, so a start without a port is spared that.
  const { SerialPort } = await import('serialport');
  for (let attempt = 0; ; attempt++) {
    try {
      return await SerialPort.binding.open({ path, baudRate, ...portOptions(settings) });
    } catch (cause) {
      const error = serialOpenError(path, cause);
      if (error.code !== 'port-busy' || attempt === BUSY_RETRIES) throw error;
      await sleep(systemClock, BUSY_RETRY_MS, signal);
    }
  }
}

export async function openSerial(
  path: string,
  baud: number,
  settings: SerialSettings,
  signal?: AbortSignal,
): Promise<Transport> {
  const port = await openPort(path, baud, settings, signal);
  const levels = controlLines(settings);
  // An FTDI adapter then hands replies over every millisecond, not every 16. Only Linux lets a program ask.
  const wanted =
    process.platform === 'linux' ? { dtr: true, rts: true, ...levels, lowLatency: true } : levels;
  // A virtual port has neither, and works without them.
  if (wanted) await port.set(wanted).catch(() => undefined);
  // The variable lets Linux test the way that Windows and macOS take.
  const direct = process.platform === 'linux' && !process.env.BENCHLINE_PORTABLE_SERIAL;
  if (direct && 'poller' in port) return new LinuxSerialTransport(port, path, baud);
  return PortableSerialTransport.over(port, path, baud);
}
