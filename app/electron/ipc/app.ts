import { nativeTheme } from 'electron';
import log from 'electron-log/node';
import { writeWholeFile } from '../../../main/files/whole-file';
import type { AreaHandlers } from '../context';

export const appHandlers: AreaHandlers<'app'> = ({ settings, dialogs, capture }) => ({
  setTheme: (theme) => settings.set('theme', (nativeTheme.themeSource = theme)),
  async savePicture({ name, ...area }) {
    const picture = await capture(area);
    const filters = [{ name: 'PNG picture', extensions: ['png'] }];
    const path = await dialogs.save({ title: 'Save picture', filters, name: `${name}.png` });
    if (path) await writeWholeFile(path, picture);
    return path;
  },
  logError: (text) => log.error('In the window:', text),
});
