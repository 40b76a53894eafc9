import type { ProtocolDriver } from '../protocol';
import { TextBus } from './bus';

/** Never searched for: a balance takes stray letters for commands. */
export const text: ProtocolDriver = { openIo: (transport, options) => new TextBus(transport, options) };
