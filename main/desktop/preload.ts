import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron';
import type { Bridge, WorkbenchEvent } from '../workbench/contract';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels';

const bridge: Bridge = {
  request: (name, ...payload) => ipcRenderer.invoke(REQUEST_CHANNEL, name, payload[0]),
  subscribe(listener) {
    // The IPC event stays here: through its sender, the page could reach any channel.
    const relay = (_: IpcRendererEvent, event: WorkbenchEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, relay);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, relay);
  },
};

contextBridge.exposeInMainWorld('slowfold', bridge);
