import type { FoundMotor } from '../motion/found';
import type { LineProtocol } from './protocols';

export interface FoundDevice {
  protocol: LineProtocol;
  address: number;
  model: string;
  endpoint: string;
  /** Absent on the network, where the rate is the far end's business. */
  baud?: number;
  /** Absent for no parity and one stop bit. */
  parity?: 'none' | 'even' | 'odd';
  stopBits?: 1 | 2;
  /** The built-in profile that describes it, where its protocol needs one. */
  profile?: string;
  firmware?: string;
  serialNumber?: string;
  description: string;
  /** RS-485 modules only. */
  checksum?: boolean;
  /** Zaber devices only: each axis's unit. */
  axes?: ('mm' | 'deg' | 'native')[];
  /** @internal Stages only. `axes` lists their units. */
  motors?: FoundMotor[];
}

export interface SearchProgress {
  /** From 0 to 1. */
  fraction: number;
  trying: string;
}

/** The search of one port, as the Devices screen shows it. */
export interface PortSearch extends SearchProgress {
  endpoint: string;
  status: 'searching' | 'done' | 'cancelled' | 'failed';
  found: FoundDevice[];
  problem?: string;
  /** Where devices answered that share one address, which renumbering mends. */
  conflict?: { protocol: LineProtocol; baud?: number };
}

export const NOTHING_FOUND_ADVICE = [
  'Check that the devices have power, and that this is their port.',
  'On RS-485, check that DATA+ goes to DATA+ and DATA− to DATA−. Some adapters label them A and B the other way round.',
  'A module in INIT mode answers only at address 0 and 9600 baud, and only one may be in INIT at a time.',
  'Some Modbus devices stay silent to a search. Add such a device, or a balance, meter or supply, with "Add another device".',
  'Two modules with the same address garble each other. Connect them one at a time.',
];
