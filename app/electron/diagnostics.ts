import { app } from 'electron';
import log from 'electron-log/node';
import { readFile } from 'node:fs/promises';
import { release } from 'node:os';
import { join } from 'node:path';
import type { Workbench } from '../../main/bench/workbench';
import { writeWholeFile } from '../../main/files/whole-file';
import type { AppContext } from './context';

const LOG_TAIL_CHARS = 200_000;

export function logPath(dataDir: string): string {
  return join(dataDir, 'logs', 'benchline.log');
}

export function versions(): string {
  const { electron, chrome, node } = process.versions;
  const system = `${process.platform} ${release()} ${process.arch}`;
  return `Benchline ${app.getVersion()}, Electron ${electron}, Chromium ${chrome}, Node ${node}, ${system}`;
}

/** At a megabyte the file is set aside and a new one begun, so two are kept at most. */
export function startLog(dataDir: string): void {
  log.transports.file.resolvePathFn = () => logPath(dataDir);
  log.transports.console.level = false;
  log.info(versions());
}

/** Switched outputs are left out: runs record those, and a sequence would flood the file with them. */
export function logBenchEvents(workbench: Workbench): void {
  workbench.changed.on(() => {
    log.info(`Opened the bench "${workbench.current?.config.name}".`);
    workbench.current?.events.on(({ kind, text }) => kind !== 'output' && log.info(`${kind}: ${text}`));
  });
}

export async function saveDiagnostics({
  workbench,
  dialogs,
  dataDir,
}: AppContext): Promise<string | undefined> {
  // Gathered first: the wire log moves on while the dialog is open.
  const bench = workbench.current;
  const json = (value: unknown): string => JSON.stringify(value, null, 2) ?? 'None';
  const sections = [
    ['Versions', `${versions()}\nSaved at ${new Date().toISOString()}`],
    ['Bench', json(workbench.state().bench)],
    ['Devices', json(bench?.devices())],
    ['Alarms', json(bench?.alarms.active())],
    ...(bench?.lines ?? []).map((line) => [`Wire log of ${line.config.name}`, line.log.toText()]),
    ['Log file', (await readFile(logPath(dataDir), 'utf8').catch(String)).slice(-LOG_TAIL_CHARS)],
  ];
  const path = await dialogs.save({
    title: 'Save diagnostics',
    filters: [{ name: 'Text', extensions: ['txt'] }],
    name: 'benchline-diagnostics.txt',
  });
  if (path)
    await writeWholeFile(path, sections.map(([title, text]) => `== ${title} ==\n${text}\n`).join('\n'));
  return path;
}
