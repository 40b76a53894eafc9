import type { z } from 'zod';
import type { Fault } from '../errors';
import { appIpc } from './app';
import { benchIpc } from './bench';
import type { CallSpec, EventSpec } from './define';
import { devicesIpc } from './devices';
import { liveIpc } from './live';
import { modulesIpc } from './modules';
import { motionIpc } from './motion';
import { profilesIpc } from './profiles';
import { runsIpc } from './runs';
import { scanIpc } from './scan';
import { analysisIpc } from './analysis';
import { checkIpc } from './check';
import { sequencesIpc } from './sequences';

/** Everything that crosses between main and the window. The handlers, the bridge and their types derive from it. */
export const ipcMap = {
  app: appIpc,
  bench: benchIpc,
  devices: devicesIpc,
  modules: modulesIpc,
  profiles: profilesIpc,
  live: liveIpc,
  motion: motionIpc,
  scan: scanIpc,
  sequences: sequencesIpc,
  runs: runsIpc,
  check: checkIpc,
  analysis: analysisIpc,
};

export type Area = keyof typeof ipcMap;
type Calls<A extends Area> = (typeof ipcMap)[A]['calls'];
type Events<A extends Area> = (typeof ipcMap)[A]['events'];

export type EventName<A extends Area> = keyof Events<A> & string;
export type Payload<A extends Area, Name extends EventName<A>> =
  Events<A>[Name] extends EventSpec<infer Value> ? Value : never;

/** What main implements for an area. */
export type Handlers<A extends Area> = {
  [Name in keyof Calls<A>]: Calls<A>[Name] extends CallSpec<infer Argument, infer Result>
    ? (argument: z.output<Argument>) => Result | Promise<Result>
    : never;
};

/** What the window calls. */
export type Api = {
  [A in Area]: {
    [Name in keyof Calls<A>]: Calls<A>[Name] extends CallSpec<infer Argument, infer Result>
      ? (argument: z.input<Argument>) => Promise<Result>
      : never;
  };
};

/** What the window listens to. Each returns a function that ends the subscription. */
export type Subscriptions = {
  [A in Area]: { [Name in EventName<A>]: (listener: (payload: Payload<A, Name>) => void) => () => void };
};

/** A thrown error would lose its code and details on the way, so a call answers with this. */
export type Outcome<Value = unknown> = { value: Value } | { fault: Fault };
