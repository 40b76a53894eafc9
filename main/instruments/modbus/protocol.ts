import type { ProtocolDriver } from '../protocol';
import { ModbusBus } from './bus';
import type { Framing } from './line';
import { searchFor } from './search';

const driver = (framing: Framing): ProtocolDriver => ({
  openIo: (transport, options) => new ModbusBus(transport, options, framing),
  search: searchFor(framing),
});

export const modbusRtu = driver('rtu');
export const modbusTcp = driver('tcp');
