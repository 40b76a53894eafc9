import { app, Menu, nativeTheme, shell, type MenuItemConstructorOptions as Item } from 'electron';
import { themeSchema } from '../../shared/ipc/app';
import { SCREEN_LABELS, SCREEN_NAMES } from '../../shared/screens';
import type { AppContext } from './context';
import { logPath, saveDiagnostics, versions } from './diagnostics';
import type { FirstHandlers } from './ipc/serve';
import { openManual } from './manual';

const THEME_LABELS = { system: 'Same as the system', light: 'Light', dark: 'Dark' };
const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

function template(context: AppContext, handlers: FirstHandlers): Item[] {
  const { workbench, send, reportError, dataDir } = context;
  const reported = (work: () => unknown) => (): void => void Promise.resolve().then(work).catch(reportError);
  const item = (label: string, work: () => unknown, more?: Item): Item => ({
    label,
    click: reported(work),
    ...more,
  });
  const newBench = async (): Promise<void> => {
    await handlers.bench.openNew();
    send('app', 'navigate', 'devices');
  };
  // A single ampersand in a label marks the next letter as its shortcut.
  const recent = workbench.recent.map((path, index) =>
    item(path.replaceAll('&', '&&'), () => handlers.bench.openRecent(index)),
  );
  const file: Item[] = [
    // No shortcut: a slip of the hand would close the bench, and end its alarms.
    item('&New bench', newBench),
    item('&Open bench…', handlers.bench.open, { accelerator: 'CmdOrCtrl+O' }),
    { label: 'Open &recent', submenu: recent, enabled: recent.length > 0 },
    item('Open the &demo bench', handlers.bench.openDemo),
    item('&Save bench as…', handlers.bench.saveAs, {
      accelerator: 'CmdOrCtrl+Shift+S',
      enabled: workbench.state().bench?.path !== undefined,
    }),
    SEPARATOR,
    item('Stop &all (Shift+Esc)', handlers.bench.stopAll),
    SEPARATOR,
    isMac ? { role: 'close' } : { role: 'quit' },
  ];
  const view: Item[] = [
    ...SCREEN_NAMES.map((name, index) =>
      item(SCREEN_LABELS[name], () => send('app', 'navigate', name), {
        accelerator: `CmdOrCtrl+${index + 1}`,
      }),
    ),
    SEPARATOR,
    {
      label: 'Theme',
      submenu: themeSchema.options.map((theme) =>
        item(THEME_LABELS[theme], () => handlers.app.setTheme(theme), {
          type: 'radio',
          checked: nativeTheme.themeSource === theme,
        }),
      ),
    },
    { role: 'zoomIn' },
    // The role's own shortcut needs Shift on most keyboards.
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    SEPARATOR,
    { role: 'reload', label: 'Reload the window' },
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
  ];
  const help: Item[] = [
    item('&Manual', () => openManual(reported(handlers.bench.stopAll)), { accelerator: 'F1' }),
    SEPARATOR,
    item('Save &diagnostics…', () => saveDiagnostics(context)),
    item('Show the &log file', () => shell.showItemInFolder(logPath(dataDir))),
    // The system's own panel has a broken icon and empty pages on Linux.
    item('&About', () =>
      context.dialogs.ask({ type: 'info', message: 'About Benchline', detail: versions(), buttons: ['OK'] }),
    ),
  ];
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', role: 'editMenu' },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: help },
  ];
}

export function keepMenu(context: AppContext, handlers: FirstHandlers): void {
  let shown: string | undefined;
  // Replacing the menu closes it, so that is only done when it differs.
  const update = (): void => {
    const { recent, bench } = context.workbench.state();
    const wanted = JSON.stringify([recent, bench?.path, nativeTheme.themeSource]);
    if (wanted !== shown) Menu.setApplicationMenu(Menu.buildFromTemplate(template(context, handlers)));
    shown = wanted;
  };
  context.workbench.stateChanged.on(update);
  nativeTheme.on('updated', update);
  update();
}
