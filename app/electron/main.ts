import { app, dialog, Menu, nativeTheme } from 'electron';
import log from 'electron-log/node';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { defaultDataDir } from '../../main/files/data-dir';
import { messageOf } from '../../shared/errors';
import { themeSchema } from '../../shared/ipc/app';
import { startLog } from './diagnostics';
import { confinePages, servePage } from './page';
import { guardPermissions } from './permissions';
import { Settings } from './settings';
import { MainWindow } from './window';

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
  guardPermissions();
  servePage();
  const window = new MainWindow(settings);
  app.on('second-instance', () => window.bringForward());
  window.load();
  // The rest of this process's code runs while the page's process starts.
  const { wire } = await import('./wiring');
  wire(dataDir, settings, window);
}

start().catch((error: unknown) => {
  log.error(error);
  dialog.showErrorBox('Benchline cannot start', messageOf(error));
  app.exit(1);
});
