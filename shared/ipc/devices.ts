import * as z from 'zod';
import { benchSchema, lineSchema } from '../bench/config';
import type { PortSearch } from '../bench/discovery';
import { addressSchema, nameSchema } from '../bench/fields';
import type { InputInfo, ModuleStatus, OutputState, Reading, SlotValue } from '../bench/io-state';
import type { PortInfo } from '../bench/port-info';
import type { DeviceRecord } from '../bench/state';
import { motorAnswerSchema } from '../motion/found';
import type { WireEntry } from '../wire-entry';
import { call, event, type AreaSpec } from './define';

const endpoint = lineSchema.shape.endpoint;
const line = nameSchema;
const place = z.strictObject({ line, address: addressSchema });

export interface DevicesOverview {
  ports: PortInfo[];
  modules: ModuleStatus[];
  devices: DeviceRecord[];
  inputs: InputInfo[];
  outputs: OutputState[];
}

export const devicesIpc = {
  calls: {
    overview: call(z.void()).returns<DevicesOverview>(),
    searches: call(z.void()).returns<PortSearch[]>(),
    find: call(z.strictObject({ endpoints: z.array(endpoint).min(1).max(64), full: z.boolean() })).returns(),
    dismissSearch: call(endpoint).returns(),
    cancelFind: call(z.void()).returns(),
    /** Adds what the last search found on this port at this rate. */
    addFound: call(
      z.strictObject({
        endpoint,
        baud: z.number().optional(),
        answers: z.array(motorAnswerSchema).max(900).optional(),
      }),
    ).returns(),
    save: call(benchSchema).returns(),
    /** What the module reads now, before scaling. */
    unscaledReading: call(nameSchema).returns<number>(),
    /** The same, of every input of a module, named or not. */
    everyInput: call(place).returns<SlotValue[]>(),
    /** Stores which of a module's inputs are converted. Those with a name stay on. */
    enableInputs: call(place.extend({ enabled: z.array(z.boolean()).max(256) })).returns(),
    /** The last polled reading of each channel that has one. */
    latest: call(z.void()).returns<Reading[]>(),
    resetComputed: call(nameSchema).returns(),
    wireLog: call(z.strictObject({ line, afterSerial: z.number() })).returns<WireEntry[]>(),
    saveWireLog: call(line).returns<string | undefined>(),
    /** Resolves with the replies. */
    send: call(z.strictObject({ line, text: z.string().max(500) })).returns<string[]>(),
  },
  events: {
    searchesChanged: event<PortSearch[]>(),
  },
} satisfies AreaSpec;
