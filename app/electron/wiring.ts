import { app } from 'electron';
import log from 'electron-log/node';
import { Workbench } from '../../main/bench/workbench';
import { Emitter } from '../../main/emitter';
import { ownFaults } from '../../main/own-faults';
import { RunStore } from '../../main/runs/store';
import { toFault } from '../../shared/errors';
import { channelOf } from '../../shared/ipc/bridge';
import type { AppContext } from './context';
import { logBenchEvents } from './diagnostics';
import { Dialogs } from './dialogs';
import { backUpEscape } from './escape';
import { serveIpc } from './ipc/serve';
import { LastEnd } from './last-end';
import { keepMenu } from './menu';
import { scriptDelivered } from './page';
import { watchPower } from './power';
import { guardQuit } from './quit';
import type { Settings } from './settings';
import type { MainWindow } from './window';

/** Resolves as soon as it is known whether there is a bench, without waiting for its lines. */
function openFirstBench(workbench: Workbench): Promise<void> {
  const path = app.commandLine.getSwitchValue('bench') || undefined;
  return new Promise((resolve) => {
    workbench.changed.on(resolve);
    workbench
      .restore({ demo: app.commandLine.hasSwitch('demo'), path })
      .catch(log.error)
      .finally(resolve);
  });
}

/** Connects the window to the bench, the store and the system. */
export function wire(dataDir: string, settings: Settings, window: MainWindow): void {
  const workbench = new Workbench(dataDir);
  const storeOpened = new Emitter<RunStore>();
  let store: RunStore | undefined;
  const context: AppContext = {
    dataDir,
    workbench,
    settings,
    lastEnd: new LastEnd(workbench, settings),
    get store() {
      if (!store) storeOpened.emit((store = new RunStore(dataDir)));
      return store;
    },
    onStore: (listener) => (store ? listener(store) : storeOpened.on(listener)),
    dialogs: new Dialogs(window.native, settings, () => void stopAll().catch(context.reportError)),
    windowLost: window.lost,
    capture: (area) => window.capture(area),
    send: (area, name, payload) => window.send(channelOf(area, name), payload),
    reportError(error) {
      log.error(error);
      context.send('app', 'fault', toFault(error));
    },
  };
  // Electron's own answer to these is a box that halts this process, and sampling and alarms with it.
  process.on('uncaughtException', context.reportError).on('unhandledRejection', context.reportError);
  ownFaults.on(context.reportError);
  const handlers = serveIpc(context, { isOurPage: (event) => window.isSender(event), ready: () => opened });
  const stopAll = async (): Promise<unknown> => handlers.bench.stopAll();
  keepMenu(context, handlers);
  backUpEscape(window.native.webContents, context, stopAll);
  watchPower(workbench);
  logBenchEvents(workbench);
  guardQuit(context, window.native, async (problems) => {
    context.lastEnd.ended({ safely: problems.length === 0 });
    store?.close();
    await settings.saved;
  });
  const opened = scriptDelivered().then(() => openFirstBench(workbench));
}
