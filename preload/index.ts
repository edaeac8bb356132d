import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { IPC_CHANNEL, type Bridge } from './bridge';

const bridge: Bridge = {
  send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
  onMessage: (listener) => void ipcRenderer.on(IPC_CHANNEL, (_event, message: string) => listener(message)),
  // Before Electron 29 the path was a property of the file.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as { path?: string }).path ?? '',
};

contextBridge.exposeInMainWorld('railbench', bridge);
