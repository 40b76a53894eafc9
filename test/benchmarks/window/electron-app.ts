import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findElectron } from '../../../build/electron.mjs';

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** An Electron app that is nothing but one window with this page in it. */
export function bareApp(name: string, html: string) {
  const dir = resolve('.cache', name);
  mkdirSync(dir, { recursive: true });
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ name, main: 'main.cjs' }));
  writeFileSync(join(dir, 'index.html'), html);
  writeFileSync(
    join(dir, 'main.cjs'),
    `const { app, BrowserWindow } = require('electron');
app.setPath('userData', __dirname + '/data');
app.whenReady().then(() => new BrowserWindow({ width: 1440, height: 900 }).loadFile('index.html'));`,
  );
  return { dir, ...findElectron().launch(dir) };
}
