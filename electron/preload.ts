import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, DesktopNews } from '../app/model/host/bridge';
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
  desktop: {
    ask: (request) => ipcRenderer.send(channels.request, request),
    listen: (listener) => void ipcRenderer.on(channels.news, (_event, news: DesktopNews) => listener(news)),
    pathOf: (file) => webUtils.getPathForFile(file),
  },
};

contextBridge.exposeInMainWorld('respinBridge', bridge);
