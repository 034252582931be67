import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from '../app/launch/bridge';
import { channels } from './channels';

const bridge: Bridge = {
  connect(receive) {
    ipcRenderer.on(channels.message, (_event, json: string) => receive(json));
    ipcRenderer.send(channels.connect);
  },
  send: (json) => ipcRenderer.send(channels.message, json),
  dialogs: {
    pickFolder: (title) => ipcRenderer.invoke(channels.pickFolder, title),
    pickFiles: (title) => ipcRenderer.invoke(channels.pickFiles, title),
    saveFile: (title, suggestedName) => ipcRenderer.invoke(channels.saveFile, title, suggestedName),
  },
};

contextBridge.exposeInMainWorld('respinBridge', bridge);
