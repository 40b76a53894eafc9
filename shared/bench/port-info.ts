export interface PortInfo {
  path: string;
  /** Such as "FTDI"; empty for a port that the system knows nothing about. */
  description: string;
  serialNumber?: string;
}
