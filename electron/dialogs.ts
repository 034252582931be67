import { dialog, type BrowserWindow } from 'electron';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { channels } from './channels';
import { isFromPage } from './page';
import { recentRepositories } from './recent';

let lastChosen: string | undefined;

/** Left to itself, Electron since version 43 starts every dialog in Downloads. */
function startingFolder(): string {
  const near = lastChosen ?? recentRepositories()[0];
  return near ? dirname(near) : homedir();
}

function noteChoice(path: string | undefined): string | null {
  if (path) lastChosen = path;
  return path || null;
}

export async function pickFolder(window: BrowserWindow, title: string): Promise<string | null> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: startingFolder(),
    properties: ['openDirectory', 'createDirectory'],
  });
  return noteChoice(filePaths[0]);
}

/** Answers the page's requests for the system's file dialogs. */
export function offerDialogs(window: BrowserWindow): void {
  function offer(channel: string, show: (title: string, name: string) => Promise<unknown>): void {
    window.webContents.ipc.handle(channel, (event, title: unknown, name: unknown = '') => {
      if (!isFromPage(event) || typeof title !== 'string' || typeof name !== 'string') {
        throw new Error(`Refused a request on ${channel}.`);
      }
      return show(title, name);
    });
  }

  offer(channels.pickFolder, (title) => pickFolder(window, title));
  offer(channels.pickFiles, async (title) => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: startingFolder(),
      properties: ['openFile', 'multiSelections'],
    });
    noteChoice(filePaths[0]);
    return filePaths;
  });
  offer(channels.saveFile, async (title, name) => {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: resolve(startingFolder(), name),
    });
    return noteChoice(canceled ? undefined : filePath);
  });
}
