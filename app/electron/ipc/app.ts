import { nativeTheme } from 'electron';
import log from 'electron-log/node';
import { writeWholeFile } from '../../../main/files/whole-file';
import type { AreaHandlers } from '../context';
import { saveDiagnostics } from '../diagnostics';
import { escapeReported } from '../escape';
import { allowCamera } from '../permissions';

export const appHandlers: AreaHandlers<'app'> = (context) => ({
  setTheme: (theme) => context.settings.set('theme', (nativeTheme.themeSource = theme)),
  async savePicture({ name, runId, ...area }) {
    const picture = await context.capture(area);
    const filters = [{ name: 'PNG picture', extensions: ['png'] }];
    const source = runId === undefined ? context.workbench.current : context.store.get(runId);
    const file = `${name}${source?.simulated ? ' (simulated)' : ''}.png`;
    const path = await context.dialogs.save({ title: 'Save picture', filters, name: file });
    if (path) await writeWholeFile(path, picture);
    return path;
  },
  allowCamera,
  saveDiagnostics: () => saveDiagnostics(context),
  reportEscape: (report) => escapeReported.emit(report),
  checkLastEnd: () => context.lastEnd.check(),
  logError: (text) => log.error('In the window:', text),
});
