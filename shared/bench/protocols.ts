export const PROTOCOLS = ['dcon', 'zaber-ascii', 'zaber-binary'] as const;
export type LineProtocol = (typeof PROTOCOLS)[number];

export const PROTOCOL_LABELS: Record<LineProtocol, string> = {
  dcon: 'RS-485 modules',
  'zaber-ascii': 'Zaber ASCII',
  'zaber-binary': 'Zaber Binary',
};

export const DEFAULT_BAUD: Record<LineProtocol, number> = {
  dcon: 9600,
  'zaber-ascii': 115200,
  'zaber-binary': 9600,
};
