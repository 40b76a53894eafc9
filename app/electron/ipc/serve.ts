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
import { liveHandlers } from './live';
import { modulesHandlers } from './modules';
import { motionHandlers } from './motion';
import { profilesHandlers } from './profiles';
import { runsHandlers } from './runs';
import { scanHandlers } from './scan';
import { analysisHandlers } from './analysis';
import { checkHandlers } from './check';
import { sequencesHandlers } from './sequences';

const AREAS: { [A in Area]: AreaHandlers<A> } = {
  app: appHandlers,
  bench: benchHandlers,
  devices: devicesHandlers,
  modules: modulesHandlers,
  profiles: profilesHandlers,
  live: liveHandlers,
  motion: motionHandlers,
  scan: scanHandlers,
  sequences: sequencesHandlers,
  runs: runsHandlers,
  check: checkHandlers,
  analysis: analysisHandlers,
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

export type AllHandlers = { [A in Area]: Handlers<A> };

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
export function serveIpc(context: AppContext, gate: Gate): AllHandlers {
  const all = mapValues<(context: AppContext) => unknown, unknown>(AREAS, (create) =>
    create(context),
  ) as Table<Handler>;
  for (const [area, { calls }] of Object.entries<AreaSpec>(ipcMap)) {
    for (const [name, spec] of Object.entries(calls)) {
      const channel = channelOf(area, name);
      ipcMain.handle(channel, async (event, argument: unknown) => {
        if (!gate.isOurPage(event)) throw new Error(`${channel} is only for Benchline's own window.`);
        await gate.ready();
        return answer(channel, () => all[area]?.[name]?.(validate(spec, argument)));
      });
    }
  }
  return all as unknown as AllHandlers;
}
