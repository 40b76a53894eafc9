import { contextBridge, ipcRenderer } from 'electron';
import {
  channelOf,
  mapValues,
  NAMES_ARGUMENT,
  type Bridge,
  type Names,
  type Table,
} from '../shared/ipc/bridge';

function tableOf<Entry>(names: Names, entry: (channel: string) => Entry): Table<Entry> {
  return mapValues(names, (list, area) =>
    Object.fromEntries(list.map((name) => [name, entry(channelOf(area, name))])),
  );
}

const listed = process.argv.find((argument) => argument.startsWith(NAMES_ARGUMENT)) ?? '';
const { calls, events } = JSON.parse(atob(listed.slice(NAMES_ARGUMENT.length))) as Record<
  keyof Bridge,
  Names
>;

const bridge: Bridge = {
  calls: tableOf(calls, (channel) => (argument) => ipcRenderer.invoke(channel, argument)),
  events: tableOf(events, (channel) => (listener) => {
    // The event itself stays here: it would hand the page the raw ipcRenderer.
    const forward = (_event: unknown, payload: unknown): void => listener(payload);
    ipcRenderer.on(channel, forward);
    return () => void ipcRenderer.off(channel, forward);
  }),
};

contextBridge.exposeInMainWorld('benchline', bridge);
