import { app, dialog } from 'electron';
import log from 'electron-log/node';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Emitter } from '../../main/emitter';
import { defaultDataDir } from '../../main/files/data-dir';
import { RunStore } from '../../main/runs/store';
import { messageOf, toFault } from '../../shared/errors';
import { channelOf } from '../../shared/ipc/bridge';
import type { AppContext } from './context';
import { Dialogs } from './dialogs';
import { namesArgument, serveIpc } from './ipc/serve';
import { confinePages, servePage } from './page';
import { Settings } from './settings';
import { MainWindow } from './window';

async function start(): Promise<void> {
  const dataDir = resolve(app.commandLine.getSwitchValue('data-dir') || defaultDataDir());
  mkdirSync(join(dataDir, 'window'), { recursive: true });
  app.setPath('userData', join(dataDir, 'window'));
  log.transports.file.resolvePathFn = () => join(dataDir, 'logs', 'benchline.log');
  confinePages();
  const [settings] = await Promise.all([Settings.load(dataDir), app.whenReady()]);
  servePage();
  const window = new MainWindow(namesArgument());
  let store: RunStore | undefined;
  const storeOpened = new Emitter<RunStore>();
  const context: AppContext = {
    dataDir,
    get store() {
      if (!store) storeOpened.emit((store = new RunStore(dataDir)));
      return store;
    },
    onStore: (listener) => (store ? listener(store) : storeOpened.on(listener)),
    settings,
    dialogs: new Dialogs(() => window.native, settings),
    windowLost: window.lost,
    send: (area, name, payload) => window.send(channelOf(area, name), payload),
    reportError(error) {
      log.error(error);
      context.send('app', 'fault', toFault(error));
    },
  };
  serveIpc(context, (event) => window.isSender(event));
  process.on('SIGTERM', () => app.quit());
  await window.load();
}

start().catch((error: unknown) => {
  log.error(error);
  dialog.showErrorBox('Benchline cannot start', messageOf(error));
  app.exit(1);
});
