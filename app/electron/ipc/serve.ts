import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import log from 'electron-log/node';
import { toDotPath } from 'zod/v4/core';
import { BenchlineError, toFault } from '../../../shared/errors';
import { channelOf, mapValues, type Table } from '../../../shared/ipc/bridge';
import type { AreaSpec, CallSpec } from '../../../shared/ipc/define';
import { ipcMap, type Area, type Handlers, type Outcome } from '../../../shared/ipc/map';
import type { AppContext, AreaHandlers } from '../context';
import { appHandlers } from './app';
import { benchHandlers } from './bench';
import { devicesHandlers } from './devices';
import type * as LaterAreas from './later-areas';
import { liveHandlers } from './live';
import { motionHandlers } from './motion';

type LaterArea = keyof typeof LaterAreas;
type FirstArea = Exclude<Area, LaterArea>;

/** After the first paint, and before a user can have renamed anything, which the scan's draft follows. */
const LOAD_AHEAD_AFTER_MS = 1000;

const FIRST_AREAS: { [A in FirstArea]: AreaHandlers<A> } = {
  app: appHandlers,
  bench: benchHandlers,
  devices: devicesHandlers,
  live: liveHandlers,
  motion: motionHandlers,
};

type Handler = (argument: unknown) => unknown;

function validate({ argument }: CallSpec, value: unknown): unknown {
  const parsed = argument.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, 3)
    .map(({ path, message }) => [toDotPath(path), message].filter(Boolean).join(': '));
  throw new BenchlineError(
    'invalid-input',
    `That cannot be used (${problems.join('; ')}). Correct it and try again.`,
  );
}

export type FirstHandlers = { [A in FirstArea]: Handlers<A> };

interface Gate {
  isOurPage(event: IpcMainInvokeEvent): boolean;
  /** Calls wait for this, so that the page never takes a bench that is being opened for none. */
  ready(): Promise<void>;
}

async function answer(channel: string, work: () => unknown): Promise<Outcome> {
  try {
    return { value: await work() };
  } catch (error) {
    const fault = toFault(error);
    if (fault.code === 'internal') log.error(channel, error);
    else log.warn(channel, fault.message);
    return { fault };
  }
}

/** Returns the handlers, for the menu to share. */
export function serveIpc(context: AppContext, gate: Gate): FirstHandlers {
  const createAll = (areas: Record<string, (context: AppContext) => unknown>): Table<Handler> =>
    mapValues(areas, (create) => create(context)) as Table<Handler>;
  const first = createAll(FIRST_AREAS);
  let later: Promise<Table<Handler>> | undefined;
  const loadLater = (): Promise<Table<Handler>> => (later ??= import('./later-areas').then(createAll));
  setTimeout(() => void loadLater(), LOAD_AHEAD_AFTER_MS);
  for (const [area, { calls }] of Object.entries<AreaSpec>(ipcMap)) {
    for (const [name, spec] of Object.entries(calls)) {
      const channel = channelOf(area, name);
      ipcMain.handle(channel, async (event, argument: unknown) => {
        if (!gate.isOurPage(event)) throw new Error(`${channel} is only for Benchline's own window.`);
        await gate.ready();
        const handlers = first[area] ?? (await loadLater())[area];
        return answer(channel, () => handlers?.[name]?.(validate(spec, argument)));
      });
    }
  }
  return first as unknown as FirstHandlers;
}
