import { app, dialog, Menu, nativeTheme } from 'electron';
import log from 'electron-log/node';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Workbench } from '../../main/bench/workbench';
import { Emitter } from '../../main/emitter';
import { defaultDataDir } from '../../main/files/data-dir';
import { RunStore } from '../../main/runs/store';
import { messageOf, toFault } from '../../shared/errors';
import { themeSchema } from '../../shared/ipc/app';
import { channelOf } from '../../shared/ipc/bridge';
import type { AppContext } from './context';
import { logBenchEvents, startLog } from './diagnostics';
import { Dialogs } from './dialogs';
import { backUpEscape } from './escape';
import { namesArgument, serveIpc } from './ipc/serve';
import { keepMenu } from './menu';
import { confinePages, scriptDelivered, servePage } from './page';
import { watchPower } from './power';
import { guardQuit } from './quit';
import { Settings } from './settings';
import { MainWindow } from './window';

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

function wire(dataDir: string, settings: Settings, window: MainWindow): void {
  const workbench = new Workbench(dataDir);
  const storeOpened = new Emitter<RunStore>();
  let store: RunStore | undefined;
  const context: AppContext = {
    dataDir,
    workbench,
    settings,
    get store() {
      if (!store) storeOpened.emit((store = new RunStore(dataDir)));
      return store;
    },
    onStore: (listener) => (store ? listener(store) : storeOpened.on(listener)),
    dialogs: new Dialogs(window.native, settings),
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
  const handlers = serveIpc(context, { isOurPage: (event) => window.isSender(event), ready: () => opened });
  keepMenu(context, handlers);
  backUpEscape(window.native.webContents, context);
  watchPower(workbench);
  logBenchEvents(workbench);
  guardQuit(workbench, window.native, async () => {
    store?.close();
    await settings.saved;
  });
  const opened = scriptDelivered().then(() => openFirstBench(workbench));
}

async function start(): Promise<void> {
  const dataDir = resolve(app.commandLine.getSwitchValue('data-dir') || defaultDataDir());
  mkdirSync(join(dataDir, 'window'), { recursive: true });
  app.setPath('userData', join(dataDir, 'window'));
  // A second copy would only fight the first for its ports.
  if (!app.requestSingleInstanceLock()) return app.exit(0);
  startLog(dataDir);
  confinePages();
  // Spares Electron the making of its default menu.
  Menu.setApplicationMenu(null);
  const [settings] = await Promise.all([Settings.load(dataDir), app.whenReady()]);
  nativeTheme.themeSource = settings.get('theme', themeSchema) ?? 'system';
  servePage();
  const window = new MainWindow(settings, namesArgument());
  app.on('second-instance', () => window.bringForward());
  window.load();
  wire(dataDir, settings, window);
}

start().catch((error: unknown) => {
  log.error(error);
  dialog.showErrorBox('Benchline cannot start', messageOf(error));
  app.exit(1);
});
