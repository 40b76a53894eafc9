import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import log from 'electron-log/node';
import { z } from 'zod';
import { BenchlineError, toFault } from '../../../shared/errors';
import { channelOf, mapValues, NAMES_ARGUMENT } from '../../../shared/ipc/bridge';
import type { AreaSpec, CallSpec } from '../../../shared/ipc/define';
import { ipcMap, type Area, type Outcome } from '../../../shared/ipc/map';
import type { AppContext, AreaHandlers } from '../context';
import { appHandlers } from './app';
import { benchHandlers } from './bench';
import { devicesHandlers } from './devices';
import { liveHandlers } from './live';
import { modulesHandlers } from './modules';
import { motionHandlers } from './motion';
import { runsHandlers } from './runs';
import { scanHandlers } from './scan';
import { sequencesHandlers } from './sequences';

const AREAS: { [A in Area]: AreaHandlers<A> } = {
  app: appHandlers,
  bench: benchHandlers,
  devices: devicesHandlers,
  modules: modulesHandlers,
  live: liveHandlers,
  motion: motionHandlers,
  scan: scanHandlers,
  sequences: sequencesHandlers,
  runs: runsHandlers,
};

type Handler = (argument: unknown) => unknown;

function validate({ argument }: CallSpec, value: unknown): unknown {
  const parsed = argument.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, 3)
    .map(({ path, message }) => [z.core.toDotPath(path), message].filter(Boolean).join(': '));
  throw new BenchlineError(
    'invalid-input',
    `That cannot be used (${problems.join('; ')}). Correct it and try again.`,
  );
}

export function serveIpc(context: AppContext, isOurPage: (event: IpcMainInvokeEvent) => boolean): void {
  for (const area of Object.keys(AREAS) as Area[]) {
    const handlers = AREAS[area](context) as Record<string, Handler>;
    for (const [name, spec] of Object.entries<CallSpec>(ipcMap[area].calls)) {
      const channel = channelOf(area, name);
      ipcMain.handle(channel, async (event, argument: unknown): Promise<Outcome> => {
        if (!isOurPage(event)) throw new Error(`${channel} is only for Benchline's own window.`);
        try {
          return { value: await handlers[name]?.(validate(spec, argument)) };
        } catch (error) {
          const fault = toFault(error);
          if (fault.code === 'internal') log.error(channel, error);
          else log.warn(channel, fault.message);
          return { fault };
        }
      });
    }
  }
}

/** Base64, because quotes do not survive every system's command line. */
export function namesArgument(): string {
  const names = (kind: keyof AreaSpec): unknown =>
    mapValues<AreaSpec, string[]>(ipcMap, (area) => Object.keys(area[kind]));
  return NAMES_ARGUMENT + btoa(JSON.stringify({ calls: names('calls'), events: names('events') }));
}
