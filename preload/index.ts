import { contextBridge, ipcRenderer } from 'electron';
import { channelOf, mapValues, type Bridge, type Names, type Table } from '../shared/ipc/bridge';

/** The build fills this in from the IPC map, so that the preload need not load every schema. */
declare const IPC_NAMES: Record<keyof Bridge, Names>;
const { calls, events } = IPC_NAMES;

function tableOf<Entry>(names: Names, entry: (channel: string) => Entry): Table<Entry> {
  return mapValues(names, (list, area) =>
    Object.fromEntries(list.map((name) => [name, entry(channelOf(area, name))])),
  );
}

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
