/** How a serial port is set up, beside its rate. A serial server keeps its own settings, so the network ignores these. */
export interface SerialSettings {
  /** 8 unless given. */
  dataBits?: 7 | 8;
  /** None unless given. */
  parity?: 'none' | 'even' | 'odd';
  /** 1 unless given. */
  stopBits?: 1 | 2;
  /** None unless given. */
  flowControl?: 'none' | 'rts-cts' | 'xon-xoff';
  /** Raised unless false: some RS-485 converters draw their power from DTR and RTS. */
  dtr?: boolean;
  /** Raised unless false. With `rts-cts`, the port drives it. */
  rts?: boolean;
}

/** The serial settings among other keys, such as those of a bench's line. */
export function serialSettingsOf(source: SerialSettings & { baud?: number }): SerialSettings {
  const { dataBits, parity, stopBits, flowControl, dtr, rts } = source;
  return { dataBits, parity, stopBits, flowControl, dtr, rts };
}

type PortOptions = Required<Pick<SerialSettings, 'dataBits' | 'parity' | 'stopBits'>> &
  Record<'rtscts' | 'xon' | 'xoff', boolean>;

/** The settings in serialport's words. */
export function portOptions({
  dataBits = 8,
  parity = 'none',
  stopBits = 1,
  flowControl,
}: SerialSettings): PortOptions {
  const xon = flowControl === 'xon-xoff';
  return { dataBits, parity, stopBits, rtscts: flowControl === 'rts-cts', xon, xoff: xon };
}

/**
 * The levels to set once the port is open, if any. serialport opens with RTS low on Windows. Elsewhere both are raised
 * already.
 */
export function controlLines(
  { dtr = true, rts = true, flowControl }: SerialSettings,
  platform = process.platform,
): { dtr: boolean; rts: boolean } | undefined {
  const levels = { dtr, rts: rts || flowControl === 'rts-cts' };
  return platform === 'win32' || !levels.dtr || !levels.rts ? levels : undefined;
}
