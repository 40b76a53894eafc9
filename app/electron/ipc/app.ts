import { nativeTheme } from 'electron';
import log from 'electron-log/node';
import { themeSchema } from '../../../shared/ipc/app';
import type { AreaHandlers } from '../context';

export const appHandlers: AreaHandlers<'app'> = ({ settings }) => {
  nativeTheme.themeSource = settings.get('theme', themeSchema) ?? 'system';
  return {
    setTheme: (theme) => settings.set('theme', (nativeTheme.themeSource = theme)),
    logError: (text) => log.error('In the window:', text),
  };
};
