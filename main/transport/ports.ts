import type { PortInfo } from '../../shared/bench/port-info';

/** Asks the system for its serial ports, and opens none. USB adapters come first. */
export async function listPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import('serialport');
  // Listing needs udevadm on Linux. Without it a port can still be opened by name.
  const ports = await SerialPort.list().catch(() => []);
  return ports
    .map(({ path, manufacturer, serialNumber }) => ({ path, description: manufacturer ?? '', serialNumber }))
    .sort(
      (a, b) =>
        Number(!a.description) - Number(!b.description) ||
        a.path.localeCompare(b.path, 'en', { numeric: true }),
    );
}
