/** What a line's devices can do: give readings and drive outputs, or move. */
export type LineRole = 'io' | 'motion';

export interface ProtocolInfo {
  label: string;
  role: LineRole;
  baud: number;
  /** A harmless command, as the terminal's hint. */
  example: string;
  /** Its devices take stray bytes for commands, so a port that has such a line is never searched. */
  neverSearched?: boolean;
  /** Its devices are described by profiles of this kind. */
  profileKind?: 'modbus' | 'text';
}

const MODBUS_EXAMPLE = '01 03 00 00 00 01   (address, function, data)';

/** The table of protocols. Each row's driver is named in `main/instruments/protocols.ts`. */
const TABLE = {
  dcon: { label: 'RS-485 modules', role: 'io', baud: 9600, example: '$01M' },
  'zaber-ascii': {
    label: 'Zaber ASCII',
    role: 'motion',
    baud: 115200,
    example: '/1 get pos',
  },
  'zaber-binary': {
    label: 'Zaber Binary',
    role: 'motion',
    baud: 9600,
    example: '1 60 0   (device, command, data)',
  },
  'modbus-rtu': {
    label: 'Modbus RTU',
    role: 'io',
    baud: 9600,
    example: MODBUS_EXAMPLE,
    profileKind: 'modbus',
  },
  'modbus-tcp': {
    label: 'Modbus TCP',
    role: 'io',
    baud: 9600,
    example: MODBUS_EXAMPLE,
    profileKind: 'modbus',
  },
  text: {
    label: 'Text instrument',
    role: 'io',
    baud: 9600,
    example: '*IDN?',
    neverSearched: true,
    profileKind: 'text',
  },
} satisfies Record<string, ProtocolInfo>;

export type LineProtocol = keyof typeof TABLE;

export const PROTOCOL_INFO: Record<LineProtocol, ProtocolInfo> = TABLE;
export const PROTOCOLS = Object.keys(TABLE) as [LineProtocol, ...LineProtocol[]];

export const roleOf = (protocol: LineProtocol): LineRole => PROTOCOL_INFO[protocol].role;

function column<Key extends keyof ProtocolInfo>(key: Key): Record<LineProtocol, ProtocolInfo[Key]> {
  const cells = PROTOCOLS.map((protocol) => [protocol, PROTOCOL_INFO[protocol][key]]);
  return Object.fromEntries(cells) as Record<LineProtocol, ProtocolInfo[Key]>;
}

export const PROTOCOL_LABELS = column('label');
export const DEFAULT_BAUD = column('baud');
